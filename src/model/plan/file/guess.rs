//! Guesses the encoding of a file that is not Unicode, from the names of existing clients.

use std::cmp::Reverse;
use std::collections::HashSet;

use crate::model::fleet::Fleet;
use crate::model::text::encoding::{Decode, ENCODINGS, Encoding};

/// Each encoding is tried on this many bytes of the file's non-ASCII lines.
const MAX_SAMPLE_BYTES: usize = 256 * 1024;

/// Returns the encoding in which the most cells match the names of existing clients, or None if no
/// encoding gives a match.
pub fn encoding_by_names(bytes: &[u8], fleet: &Fleet, decode: Decode) -> Option<&'static Encoding> {
    let stems = fleet.entries().iter().map(|entry| entry.name.lineage.stem.as_str());
    let stems: HashSet<_> = stems.filter(|stem| !stem.is_ascii()).collect();
    if stems.is_empty() {
        return None;
    }
    let lines = bytes.split_inclusive(|byte| *byte == b'\n').filter(|line| !line.is_ascii());
    let sample: Vec<u8> = lines.flatten().copied().take(MAX_SAMPLE_BYTES).collect();
    let matches_under = |encoding: &Encoding| {
        let text = decode(&sample, encoding.name);
        let cells =
            text.split([',', ';', '\t', '|', '"', '\r', '\n']).filter(|cell| !cell.is_ascii());
        cells.filter(|cell| stems.contains(fleet.name(cell).lineage.stem.as_str())).count()
    };
    let counted = ENCODINGS.into_iter().map(|encoding| (encoding, matches_under(encoding)));
    let (best, matches) = counted.min_by_key(|(_, matches)| Reverse(*matches))?;
    (matches > 0).then_some(best)
}
