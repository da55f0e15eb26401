//! The actions that the list asks the rest of the app to perform. The list itself only reads.

use leptos::prelude::*;

use crate::model::fleet::to_delete::ToDelete;

#[derive(Clone)]
pub enum ListAction {
    DeleteOne(ToDelete),
    DeleteMany(Vec<ToDelete>),
    Replace { ids: Vec<String> },
}

pub fn action_handler() -> Callback<ListAction> {
    expect_context()
}
