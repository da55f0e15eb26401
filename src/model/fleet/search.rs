//! What the list's search box understands: words, a list of names or IDs, or an access token.

use std::collections::HashSet;
use std::sync::{Arc, OnceLock};

use super::Entry;
use crate::model::text::{fold, natural_key, short_name, tidy};
use crate::model::token::{self, TokenFacts};

/// A word of this length that belongs to no client may be a token or a secret.
const CREDENTIAL_LENGTH: usize = 20;
/// A longer search stays out of the URL, whose length browsers limit.
const MAX_BYTES_IN_URL: usize = 4000;
/// In a list, a name with more commas than this is not recognised.
const MAX_COMMAS_IN_NAME: usize = 5;

/// A client's texts, without letter case or accents.
#[derive(Debug)]
pub struct SearchKeys {
    name: String,
    id: String,
    /// The roles, the owner and the clusters.
    others: String,
    pub name_order: Vec<u8>,
}

/// Most lists are shown without a search, so the keys are made when they are first needed.
#[derive(Debug, Default)]
pub struct LazyKeys(OnceLock<SearchKeys>);

impl PartialEq for LazyKeys {
    /// The keys follow from the entry's other fields.
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Entry {
    pub(super) fn keys(&self) -> &SearchKeys {
        self.keys.0.get_or_init(|| {
            let name = fold(self.client.label().trim());
            let others =
                [self.roles.join(" "), self.facts.owner.clone(), self.clusters().join(" ")];
            let (id, others) = (fold(&self.client.id), fold(&others.join(" ")));
            SearchKeys { name_order: natural_key(&name), name, id, others }
        })
    }
}

#[derive(Debug, PartialEq)]
pub enum Search {
    Words(Vec<String>),
    /// Whole names and IDs. Parts do not match, because the results are often deleted together.
    List {
        keys: HashSet<String>,
        unmatched: Vec<String>,
    },
    /// Has the client ID that the token names, if the token can be read.
    Token(Option<String>),
}

impl Search {
    pub fn among(entries: &[Arc<Entry>], typed: &str) -> Self {
        let typed = tidy(typed);
        if let Some(claims) = token::find_jwt(&typed).as_ref().and_then(token::claims) {
            return Self::Token(TokenFacts::from_claims(&claims).client_id);
        }
        let text = fold(&typed);
        let words =
            text.split_whitespace().map(|word| word.strip_prefix("role:").unwrap_or(word).into());
        let search = Self::Words(words.collect());
        let follows_bearer = text.contains("bearer ") && token::parse(&typed).is_ok();
        let is_list = !follows_bearer && (typed.contains(SEPARATORS) || typed.contains(LINE_BREAK));
        if !(follows_bearer || is_list) || entries.iter().any(|entry| search.finds(entry)) {
            search
        } else if is_list {
            Self::list(entries, &typed)
        } else {
            Self::Token(None)
        }
    }

    fn list(entries: &[Arc<Entry>], typed: &str) -> Self {
        let known: HashSet<_> = entries.iter().flat_map(|entry| entry.keys().whole()).collect();

        let (mut keys, mut unmatched) = (HashSet::new(), Vec::new());
        for line in typed.split(LINE_BREAK) {
            let items: Vec<_> = line.split(SEPARATORS).collect();
            let mut rest = items.as_slice();
            while let [first, ..] = rest {
                // The longest name wins, so "Smith, J" is one name if a client has it.
                let key_of =
                    |length| Some((list_key(&fold(&rest.get(..length)?.join(","))), length));
                let found = (1..=MAX_COMMAS_IN_NAME + 1)
                    .rev()
                    .filter_map(key_of)
                    .find(|(key, _)| known.contains(key));
                if found.is_none() && !first.trim().is_empty() {
                    unmatched.push(short_name(first));
                }
                rest = rest.split_at(found.as_ref().map_or(1, |(_, length)| *length)).1;
                keys.extend(found.map(|(key, _)| key));
            }
        }
        Self::List { keys, unmatched }
    }

    pub fn finds(&self, entry: &Entry) -> bool {
        match self {
            Self::Words(words) => words.iter().all(|word| entry.keys().has(word, words.len() == 1)),
            Self::List { keys, .. } => entry.keys().whole().iter().any(|key| keys.contains(key)),
            Self::Token(id) => id.as_ref() == Some(&entry.client.id),
        }
    }

    /// Whether `typed` must stay out of the URL and the history.
    pub fn is_private(entries: &[Arc<Entry>], typed: &str) -> bool {
        let is_unknown = |word: &str| !entries.iter().any(|entry| entry.keys().has(word, true));
        typed.len() > MAX_BYTES_IN_URL
            || matches!(Self::among(entries, typed), Self::Token(_))
            || fold(typed)
                .split(|c: char| c == ',' || !c.is_ascii_graphic())
                .any(|word| word.len() >= CREDENTIAL_LENGTH && is_unknown(word))
    }
}

const SEPARATORS: [char; 4] = [',', '，', '、', '\n'];
/// Stands for a pasted line break, which an input cannot hold. Unlike a comma, it is never part of a name.
pub const LINE_BREAK: &str = "↵";

/// Ignores the spaces around commas, and the quotes that a spreadsheet adds.
fn list_key(folded: &str) -> String {
    let parts = folded.split(SEPARATORS).map(|part| part.trim().trim_matches(['"', '“', '”']));
    parts.collect::<Vec<_>>().join(",")
}

impl SearchKeys {
    /// A few digits occur in many random IDs, so a short word must be alone and start the ID.
    fn has(&self, word: &str, is_alone: bool) -> bool {
        let is_in_id = match (word.len(), is_alone) {
            (6.., _) | (4.., true) => self.id.contains(word),
            (_, true) => self.id.starts_with(word),
            (_, false) => self.id == word,
        };
        is_in_id || self.name.contains(word) || self.others.contains(word)
    }

    fn whole(&self) -> [String; 2] {
        [&self.name, &self.id].map(|key| list_key(key))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::fleet::Fleet;
    use crate::model::testing::{client, fleet, jwt};

    fn sample() -> Fleet {
        let names = [
            ("5e1f4277-aa", "cluster 7"),
            ("b", "cluster 42"),
            ("c", "etl"),
            ("d", "etl-prod"),
            ("e", "Smith, J"),
            ("f", "J"),
        ];
        fleet(names.map(|(id, name)| client(id, name, "OBSERVER")).into())
    }

    #[test]
    fn words_lists_and_tokens_find_their_clients() {
        let fleet = sample();
        let token = jwt(r#"{"sub": "d"}"#);
        for (typed, expected) in [
            ("cluster 42", "b"),
            ("5e1", "5e1f4277-aa"),
            ("4277", "5e1f4277-aa"),
            ("etl", "c d"),
            ("ETL, b", "b c"),
            ("smith,", "e"),
            ("\"etl\",,Smith, J, gone", "c e"),
            (token.expose(), "d"),
            (&format!("curl -H 'Authorization: Bearer {}' a,b", token.expose()), "d"),
            (&format!("トークン：「{}」.", token.expose()), "d"),
            ("Smith ↵ J", "f"),
            ("Bearer etl", ""),
        ] {
            let search = Search::among(fleet.entries(), typed);
            let found = fleet.entries().iter().filter(|entry| search.finds(entry));
            assert_eq!(
                found.map(|entry| entry.client.id.as_str()).collect::<Vec<_>>().join(" "),
                expected,
                "{typed}"
            );
        }
        let Search::List { unmatched, .. } = Search::among(fleet.entries(), "etl, Gone,, et")
        else {
            panic!()
        };
        assert_eq!(unmatched, ["Gone", "et"]);
    }

    #[test]
    fn whatever_may_be_a_credential_is_private() {
        let fleet = fleet(vec![client("1", "a-name-of-more-than-twenty-letters", "OBSERVER")]);
        let is_private = |typed: &str| Search::is_private(fleet.entries(), typed);
        assert!(
            [
                jwt("{}").expose(),
                "Bearer abc",
                "a, 0123456789abcdef0123456789",
                "「0123456789abcdef0123456789」"
            ]
            .into_iter()
            .all(is_private)
        );
        assert!(!["", "a, b", "name-of-more-than-twenty"].into_iter().any(is_private));
    }
}
