//! The actions that the list asks the rest of the app to perform. The list itself only reads.

use crate::model::fleet::to_delete::ToDelete;
use crate::pages::prelude::*;

#[derive(Clone)]
pub enum ListAction {
    DeleteOne(ToDelete),
    DeleteMany(Vec<ToDelete>),
    Replace { ids: Vec<String> },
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
