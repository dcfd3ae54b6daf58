//! Every attribute in every place, under every operation.

mod laws;
mod models;
mod permissions;
mod schemas;
mod table;
