//! The actions that the list asks the rest of the app to perform. The list itself only reads.

use crate::pages::prelude::*;

#[derive(Clone)]
pub enum ListAction {
    DeleteOne(Arc<Client>),
    DeleteMany(Vec<Arc<Client>>),
    Replace(Vec<Arc<Client>>),
    Export { entries: Vec<Arc<Entry>>, format: ExportFormat },
}

#[derive(Clone, Copy)]
pub enum ExportFormat {
    Csv,
    Json,
}

pub fn action_handler() -> Callback<ListAction> {
    expect_context()
}
