//! What a plan is made from. It outlives its page, so that looking at a client does not lose it.

use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use web_sys::File;

use crate::browser::{file, text::decode};
use crate::model::plan::file::{FileError, MAX_BYTES, Sheet};
use crate::model::text::tidy;

#[derive(Clone, Copy, Default)]
pub struct Planning {
    pub pasted: RwSignal<String>,
    /// Empty where the rows were pasted.
    pub file_name: RwSignal<String>,
    /// Of the file or the paste, whichever came last. The error is ready to show.
    pub sheet: RwSignal<Option<Result<Arc<Sheet>, String>>>,
    /// The IDs that were ticked for "Replace selected".
    pub to_rotate: RwSignal<Vec<String>>,
    /// A slow file must not take the place of what came after it.
    inputs: StoredValue<u32>,
}

impl Planning {
    pub fn paste(self, text: String) {
        self.show(String::new(), (!tidy(&text).is_empty()).then(|| ready(Sheet::from_text(&text))));
        self.pasted.set(text);
    }

    pub fn open(self, file: File) {
        self.show(file.name(), None);
        let number = self.inputs.get_value();
        spawn_local(async move {
            let bytes =
                file::read(&file, MAX_BYTES).await.ok_or_else(|| file::UNREADABLE.to_owned());
            if number == self.inputs.get_value() {
                self.sheet
                    .set(Some(bytes.and_then(|bytes| ready(Sheet::from_bytes(&bytes, decode)))));
            }
        });
    }

    fn show(self, file_name: String, sheet: Option<Result<Arc<Sheet>, String>>) {
        *self.inputs.write_value() += 1;
        self.file_name.set(file_name);
        self.sheet.set(sheet);
    }

    pub(super) fn clear(self) {
        self.paste(String::new());
        self.to_rotate.set(Vec::new());
    }
}

fn ready(sheet: Result<Sheet, FileError>) -> Result<Arc<Sheet>, String> {
    sheet.map(Arc::new).map_err(|error| error.to_string())
}
