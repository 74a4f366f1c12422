mod counts_and_lengths;
mod plain;
mod statistics;
mod uniform;
