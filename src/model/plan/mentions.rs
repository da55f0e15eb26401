//! A client whose whole name or ID appears in the file's free text is not offered for deletion as
//! "Not in file", because the file may mean to keep it.

use std::collections::HashMap;
use std::iter::{from_fn, zip};

use super::file::ClientsFile;
use super::reason::Reason;
use super::{Action, Step};
use crate::model::fleet::name::without_version;
use crate::model::text::{fold, is_invisible};

/// A longer name is recognised by its start. This limit keeps the search linear in the file's size.
const MAX_WORDS: usize = 16;

pub fn protect_mentioned_clients(left_over: &mut [Step], file: &ClientsFile) {
    let mut steps: Vec<_> =
        left_over.iter_mut().filter(|step| step.action == Action::NotInFile).collect();
    if steps.is_empty() {
        return;
    }
    let comparable = |text: &str| {
        fold(text).replace(|next: char| is_invisible(next) && !separates_words(next), "")
    };
    let names_of = |step: &&mut Step| {
        let (id, name) = step.client.as_ref().map_or(("", ""), |client| (&client.id, &client.name));
        // A row called "probe" stands for "probe-v2" too.
        [id, name, without_version(name)].map(comparable)
    };
    let names: Vec<_> = steps.iter().map(names_of).collect();

    let mut trie = Trie::default();
    let nodes: Vec<_> =
        names.iter().map(|own| own.each_ref().map(|name| trie.insert(name))).collect();
    let mut first_lines = HashMap::new();
    for (line, text) in &file.free_text {
        trie.find_in(&comparable(text), *line, &mut first_lines);
    }
    for (step, nodes) in zip(&mut steps, nodes) {
        if let Some(line) = nodes.iter().find_map(|node| first_lines.get(node)) {
            step.reasons.push(Reason::Mentioned { line: *line });
        }
    }
}

/// The names, word by word. Node 0 is the root.
#[derive(Default)]
struct Trie<'a> {
    children: HashMap<(usize, &'a str), usize>,
}

impl<'a> Trie<'a> {
    /// Returns the node at which the name ends.
    fn insert(&mut self, name: &'a str) -> usize {
        words(name).take(MAX_WORDS).fold(0, |node, word| {
            let new_node = self.children.len() + 1;
            *self.children.entry((node, word)).or_insert(new_node)
        })
    }

    /// Notes each node that the text reaches, with the line on which it first does.
    fn find_in(&self, text: &str, start_line: usize, first_lines: &mut HashMap<usize, usize>) {
        // The names that have begun and not yet ended, each with the line on which it began.
        let mut begun: Vec<(usize, usize)> = Vec::new();
        for (line, number) in zip(text.lines(), start_line..) {
            for word in words(line) {
                begun.push((0, number));
                begun.retain_mut(|(node, line)| {
                    let Some(child) = self.children.get(&(*node, word)) else { return false };
                    *node = *child;
                    first_lines.entry(*child).or_insert(*line);
                    true
                });
            }
        }
    }
}

fn separates_words(character: char) -> bool {
    character.is_whitespace()
        || character.is_control()
        || ",;|\"'“”„‘’«»、。「」".contains(character)
}

/// Separators and quotes are dropped, since they are what a misread file gets wrong. Any other
/// symbol is a word of its own.
fn words(text: &str) -> impl Iterator<Item = &str> {
    let is_joining = |next: char| matches!(next, '-' | '_' | '.');
    // Decomposing "デ" gives "テ" and a voicing mark, which belongs to the word.
    let is_letter = |next: char| next.is_alphanumeric() || matches!(next, '\u{3099}' | '\u{309a}');
    let mut rest = text;
    from_fn(move || {
        rest = rest.trim_start_matches(separates_words);
        let first = rest.chars().next()?;
        let length = if is_letter(first) {
            let run = rest.split(|next| !is_letter(next) && !is_joining(next)).next()?;
            run.trim_end_matches(is_joining).len()
        } else {
            first.len_utf8()
        };
        let (word, after) = rest.split_at(length);
        rest = after;
        Some(word)
    })
}
