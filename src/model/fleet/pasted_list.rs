//! Finds each whole name or ID that a text contains, whatever is around it. Parts of names do not
//! match, because the results are often deleted together.

use std::collections::{HashMap, HashSet};

use crate::model::text::{fold, is_invisible, short_name, tidy_ascii};

pub const SEPARATORS: [char; 7] = [',', ';', '，', '；', '、', '\t', '\n'];
/// A longer name is found only by its ID. The limit keeps the cost in proportion to the text.
const MAX_NAME_BYTES: usize = 300;

#[derive(Debug, Default, PartialEq)]
pub struct PastedList {
    /// The names and IDs that were found, as `key` spells them.
    pub keys: HashSet<String>,
    pub unmatched: Vec<String>,
}

impl PastedList {
    /// `clients` gives the key of each ID, with the key of its name.
    pub fn read(text: &str, clients: &HashMap<String, String>) -> Self {
        let known: HashSet<_> = clients.iter().flat_map(<[_; 2]>::from).collect();
        let longest = known.iter().map(|key| key.len()).max().unwrap_or(0).min(MAX_NAME_BYTES);
        let mut list = Self::default();
        for line in text.lines() {
            let (found, rest) = take_known(line, &known, longest);
            // Two clients can share a name, so an ID on the same line decides.
            let decided: HashSet<_> = found.iter().filter_map(|key| clients.get(key)).collect();
            let counts = |key: &&String| clients.contains_key(*key) || !decided.contains(key);
            list.keys.extend(found.iter().filter(counts).cloned());
            list.unmatched
                .extend(rest.replace(" and ", ",").split(SEPARATORS).filter_map(entry_in));
        }
        list
    }
}

/// Ignores invisible characters and repeated spaces in a folded name.
pub fn key(folded: &str) -> String {
    folded.split_whitespace().collect::<Vec<_>>().join(" ").replace(is_invisible, "")
}

/// Returns the known keys in `line`, and the line with a comma in place of each. The longest key
/// wins, so "Smith, J" is one name if a client has it.
fn take_known(line: &str, known: &HashSet<&String>, longest: usize) -> (Vec<String>, String) {
    let line = key(&tidy_ascii(line).replace('\t', ";"));
    let pieces: Vec<_> = pieces(&line).map(|piece| (piece, fold(piece))).collect();
    let (mut found, mut rest, mut ahead) = (Vec::new(), String::new(), pieces.as_slice());
    while let [(first, _), ..] = ahead {
        let (mut candidate, mut best) = (String::new(), None);
        for ((_, folded), count) in ahead.iter().zip(1..) {
            candidate.push_str(folded);
            if candidate.len() > longest {
                break;
            }
            best = known.get(&candidate).map(|key| (*key, count)).or(best);
        }
        rest.push_str(if best.is_some() { "," } else { first });
        found.extend(best.map(|(key, _)| key.clone()));
        ahead = ahead.split_at(best.map_or(1, |(_, count)| count)).1;
    }
    (found, rest)
}

/// Splits a line into words and single characters. "etl-prod" is one word, but "1.etl" is not.
fn pieces(mut line: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let first = line.chars().next()?;
        let mut length = word_length(line);
        let is_number = line.split_at(length).0.bytes().all(|byte| byte.is_ascii_digit());
        let links = if is_number { "-/@" } else { "-/@." };
        while length > 0 {
            let rest = line.split_at(length).1;
            let next = rest.trim_start_matches(|character| links.contains(character));
            match word_length(next) {
                0 => break,
                more => length += rest.len() - next.len() + more,
            }
        }
        let (piece, rest) = line.split_at(length.max(first.len_utf8()));
        line = rest;
        Some(piece)
    })
}

fn word_length(text: &str) -> usize {
    let is_in_word = |c: char| c.is_alphanumeric() || matches!(c, '_' | '\u{300}'..='\u{36f}');
    text.find(|character| !is_in_word(character)).unwrap_or(text.len())
}

/// What is left of an entry without its bullet, checkbox, number, quotes and "and".
fn entry_in(text: &str) -> Option<String> {
    let is_filler = |word: &&str| {
        let word = word.trim_matches(|character: char| !character.is_alphanumeric());
        matches!(word, "and" | "or")
            || word.len() == 1
            || (word.len() < 5 && word.bytes().all(|b| b.is_ascii_digit()))
    };
    let words: Vec<_> = text.split(' ').skip_while(is_filler).collect();
    let entry = words.join(" ");
    Some(short_name(entry.trim_matches(|character: char| !character.is_alphanumeric())))
        .filter(|entry| entry.len() > 1)
}
