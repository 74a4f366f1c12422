mod plain;
mod statistics;
mod uniform;
