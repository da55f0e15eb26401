//! The dialogs for deleting.

mod many;
mod one;

pub use many::{BulkDeleteDialog, ClientList};
pub use one::DeleteDialog;
