//! JSON: an array of clients, or one, in the API's shape or with a table's columns as keys.

use serde_json::value::RawValue;
use serde_json::{Map, Value};

use super::{Field, FileError, MAX_ROWS, Record, Sheet};
use crate::model::plan::row::Row;
use crate::model::text::one_line;

pub fn read(text: &str) -> Result<Sheet, FileError> {
    let entries = if text.trim_start().starts_with('[') {
        serde_json::from_str(text)
    } else {
        serde_json::from_str(text).map(|one| vec![one])
    };
    let entries: Vec<&RawValue> = entries.map_err(|error| FileError::Json(error.to_string()))?;
    if entries.len() > MAX_ROWS {
        return Err(FileError::TooManyRows);
    }
    let (mut sheet, mut line, mut counted_to) = (Sheet::default(), 1, 0);
    for entry in entries.into_iter().map(RawValue::get) {
        let start = entry.as_ptr().addr() - text.as_ptr().addr();
        line += text.get(counted_to..start).unwrap_or_default().matches('\n').count();
        counted_to = start;
        let mut record = Record::at(line);
        match serde_json::from_str(entry) {
            Ok(Value::Object(object)) => add_members(&object, "", &mut record, &mut sheet),
            _ => record.errors.push(format!(
                "Line {line}: Each client must be an object, with at least a name and a role."
            )),
        }
        sheet.rows.push(Row::new(record));
    }
    Ok(sheet)
}

fn add_members(object: &Map<String, Value>, prefix: &str, record: &mut Record, sheet: &mut Sheet) {
    for (key, value) in object {
        let path = format!("{prefix}{key}");
        match (Field::named(&path), value) {
            (Some(Field::Informative), _) => {}
            (Some(field), value) => {
                let text = text_of(value, matches!(field, Field::Role | Field::Methods));
                record.add(field, &format!("key {path}"), text.as_deref().unwrap_or_default());
                if text.is_none() {
                    record.fault(field, "This must be text or a number.");
                }
            }
            (None, Value::Object(inner)) => add_members(inner, &format!("{path}."), record, sheet),
            (None, _) => sheet.note_unknown(one_line(&path, 60)),
        }
    }
}

fn text_of(value: &Value, may_be_list: bool) -> Option<String> {
    match value {
        Value::Null => Some(String::new()),
        Value::String(text) => Some(text.clone()),
        Value::Number(number) => Some(number.to_string()),
        Value::Array(items) if may_be_list => Some(
            items.iter().map(|item| text_of(item, false)).collect::<Option<Vec<_>>>()?.join(", "),
        ),
        _ => None,
    }
}
