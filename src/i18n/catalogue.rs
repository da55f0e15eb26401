//! The translations in use. scripts/lib/catalogues.js makes their JSON from a PO file.

use std::cell::Cell;

use serde_json::Value;

thread_local! {
    /// None for English. A catalogue is never freed, so that its texts can be `&'static str`.
    static CURRENT: Cell<Option<&'static Value>> = const { Cell::new(None) };
}

/// Falls back to English if `json` is not a catalogue.
pub fn use_catalogue(json: &str) {
    let catalogue = serde_json::from_str::<Value>(json).ok();
    CURRENT.set(catalogue.map(|catalogue| &*Box::leak(Box::new(catalogue))));
}

/// For text in files, which must be the same in every language.
pub fn in_english<T>(write: impl FnOnce() -> T) -> T {
    let previous = CURRENT.take();
    let written = write();
    CURRENT.set(previous);
    written
}

fn field(name: &str) -> Option<&'static Value> {
    CURRENT.get()?.get(name)
}

pub(super) fn translation(english: &'static str, form: usize) -> Option<&'static str> {
    field("messages")?.get(english)?.get(form)?.as_str()
}

/// `pluralForms` has a form for each count below 200. Gettext's rules repeat with each hundred.
pub(super) fn plural_form(count: usize) -> Option<usize> {
    let like = if count < 100 { count } else { 100 + count % 100 };
    field("pluralForms")?.get(like)?.as_u64()?.try_into().ok()
}

pub(super) fn thousands_separator() -> Option<&'static str> {
    field("thousandsSeparator")?.as_str()
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn a_catalogue_gives_its_forms_and_english_fills_its_gaps() {
        let forms: Vec<_> = (0..200).map(|count| usize::from(count % 10 != 1)).collect();
        let messages =
            json!({ "{count} day": ["{count} first", "{count} second"], "Done": ["Gata"] });
        use_catalogue(
            &json!({ "messages": messages, "pluralForms": forms, "thousandsSeparator": "." })
                .to_string(),
        );
        let days = |count| tr!("{count} day" | "{count} days" % count);
        assert_eq!([days(2), days(1021)], ["2 second", "1.021 first"]);
        assert_eq!(
            [tr!("Done"), tr!("Close"), in_english(|| tr!("Done")), tr!("Done")],
            ["Gata", "Close", "Done", "Gata"]
        );
        use_catalogue("<html>");
        assert_eq!(days(1021), "1,021 days");
    }
}
