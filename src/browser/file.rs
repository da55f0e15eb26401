//! Reads a file that the user chose. The file is never uploaded.

use js_sys::Promise;
use web_sys::{File, FileReader};

use super::resolved;
use crate::model::text::encoding::Encoding;

pub enum ReadError {
    TooLarge,
    /// For example, the file is a folder, or has been moved.
    Unopened,
}

/// A byte-order mark in the file takes priority over `encoding`.
pub async fn read_text(
    file: &File,
    encoding: &Encoding,
    max_bytes: usize,
) -> Result<String, ReadError> {
    if file.size() > max_bytes as f64 {
        return Err(ReadError::TooLarge);
    }
    let reader = FileReader::new().map_err(|_| ReadError::Unopened)?;
    let ended = Promise::new(&mut |resolve, _| reader.set_onloadend(Some(&resolve)));
    resolved(reader.read_as_text_with_label(file, encoding.name).map(|()| ended)).await;
    reader.result().ok().and_then(|text| text.as_string()).ok_or(ReadError::Unopened)
}
