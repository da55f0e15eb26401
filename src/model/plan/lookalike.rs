//! Warns when a row matches no client, but an unmatched client has almost the same name. The row's
//! name may be mistyped or still in quotes, and deleting that client would then be a mistake.

use std::collections::HashMap;

use super::file::Row;
use super::reason::Caution;
use super::{Action, Step};
use crate::model::fleet::name::Name;
use crate::model::text::short_name;

/// `row_steps` has one step for each of `rows`, in the same order.
pub fn warn_of_lookalikes(rows: &[Row], row_steps: &mut [Step], left_over: &mut [Step]) {
    if !row_steps.iter().any(may_be_mistyped) {
        return;
    }
    let mut unclaimed: HashMap<_, Vec<_>> = HashMap::new();
    for step in left_over.iter_mut().filter(|step| step.action == Action::NotInFile) {
        if let Some(letters) = letters_of(&step.name) {
            unclaimed.entry(letters).or_default().push(step);
        }
    }
    for (row, row_step) in rows.iter().zip(row_steps) {
        if unclaimed.is_empty() || !may_be_mistyped(row_step) {
            continue;
        }
        // Only the first such row gets the warning, so the work does not grow with each similar
        // row.
        let lookalikes = letters_of(&row.name).and_then(|letters| unclaimed.remove(&letters));
        let Some(lookalikes) = lookalikes else { continue };

        let client_name = lookalikes.first().map(|step| short_name(&step.name));
        row_step.cautions.extend(client_name.map(Caution::LikeClient));
        for step in lookalikes {
            let name = short_name(&row.name);
            step.cautions.push(Caution::LikeRow { row: row.position, name });
        }
    }
}

fn may_be_mistyped(row_step: &Step) -> bool {
    matches!(row_step.action, Action::Create | Action::Error)
}

/// Returns the name without its version, letter case, accents, spaces and punctuation, or None if
/// nothing is left.
fn letters_of(name: &str) -> Option<String> {
    let unquoted = name.trim_matches(|character: char| !character.is_alphanumeric());
    let mut letters = Name::new(unquoted).lineage.stem;
    letters.retain(char::is_alphanumeric);
    if letters.is_empty() { None } else { Some(letters) }
}
