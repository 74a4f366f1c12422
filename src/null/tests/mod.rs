mod statistics;
mod uniform;
