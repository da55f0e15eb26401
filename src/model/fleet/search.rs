//! What the list's search box understands: words, a list of names or IDs, or an access token.

use std::sync::{Arc, OnceLock};

use super::Entry;
use super::pasted_list::{PastedList, SEPARATORS, key};
use crate::model::text::{fold, natural_key, tidy};
use crate::model::token::{self, TokenFacts};

/// A word of this length that belongs to no client may be a token or a secret.
const CREDENTIAL_LENGTH: usize = 20;
/// A longer search stays out of the URL, whose length browsers limit.
const MAX_BYTES_IN_URL: usize = 4000;
/// Stands for a pasted line break, which an input cannot hold.
pub const LINE_BREAK: &str = "↵";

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
    List(PastedList),
    /// Has the IDs that the tokens name. It is empty if no token can be read.
    Tokens(Vec<String>),
}

impl Search {
    pub fn among(entries: &[Arc<Entry>], typed: &str) -> Self {
        let typed = tidy(typed).replace(LINE_BREAK, "\n");
        let claims = token::claims_in(&typed);
        if !claims.is_empty() {
            let ids = claims.iter().filter_map(|claims| TokenFacts::from_claims(claims).client_id);
            return Self::Tokens(ids.collect());
        }
        let text = fold(&typed);
        let words =
            text.split_whitespace().map(|word| word.strip_prefix("role:").unwrap_or(word).into());
        let search = Self::Words(words.collect());
        // One word cannot be a list, and reading a list would slow down each keystroke.
        let is_plain =
            !text.starts_with('-') && text.chars().all(|c| c.is_alphanumeric() || "-_".contains(c));
        if !text.contains('\n') && (is_plain || entries.iter().any(|entry| search.finds(entry))) {
            return search;
        }
        if text.contains("bearer ") && token::parse(&typed).is_ok() {
            return Self::Tokens(Vec::new());
        }
        let clients = entries.iter().map(|entry| entry.keys().whole().into()).collect();
        let list = PastedList::read(&typed, &clients);
        let is_beside_secret = || !list.keys.is_empty() && Self::has_credential(entries, &typed);
        let is_list = typed.contains(SEPARATORS)
            || list.keys.len() > 1
            || list.unmatched.is_empty()
            || is_beside_secret();
        if is_list { Self::List(list) } else { search }
    }

    pub fn finds(&self, entry: &Entry) -> bool {
        match self {
            Self::Words(words) => words.iter().all(|word| entry.keys().has(word, words.len() == 1)),
            Self::List(list) => entry.keys().whole().iter().any(|key| list.keys.contains(key)),
            Self::Tokens(ids) => ids.contains(&entry.client.id),
        }
    }

    pub fn narrow(&self, entries: &[Arc<Entry>]) -> Vec<Arc<Entry>> {
        entries.iter().filter(|entry| self.finds(entry)).cloned().collect()
    }

    /// Whether `typed` must stay out of the URL and the history.
    pub fn is_private(entries: &[Arc<Entry>], typed: &str) -> bool {
        typed.len() > MAX_BYTES_IN_URL
            || matches!(Self::among(entries, typed), Self::Tokens(_))
            || Self::has_credential(entries, typed)
    }

    pub fn has_credential(entries: &[Arc<Entry>], typed: &str) -> bool {
        let is_known = |word: &str| entries.iter().any(|entry| entry.keys().has(word, true));
        let words = typed.split(|c: char| !c.is_ascii_graphic() || ",;\"'`".contains(c));
        words.filter(|word| looks_random(word)).any(|word| !is_known(&fold(word)))
    }
}

/// A long name is made of ordinary words, such as "kubeturbo-k8s-Production2". A credential is not.
fn looks_random(word: &str) -> bool {
    let is_ordinary = |part: &str| {
        let letters = part.trim_end_matches(|c: char| c.is_ascii_digit()).bytes().skip(1);
        let is_one_case = letters.clone().all(|byte| byte.is_ascii_lowercase())
            || letters.clone().all(|byte| byte.is_ascii_uppercase());
        part.len() <= 4 || (part.len() < CREDENTIAL_LENGTH && is_one_case)
    };
    word.len() >= CREDENTIAL_LENGTH && !word.split(['-', '_', '.', ':']).all(is_ordinary)
}

/// Whether `text` is too long and unbroken to be a name or a UUID, so that it must not be printed.
pub fn may_be_part_of_credential(text: &str) -> bool {
    text.split(|c: char| !c.is_ascii_alphanumeric()).any(|run| run.len() >= CREDENTIAL_LENGTH)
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
        [&self.id, &self.name].map(|text| key(text))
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
            ("curl -u d:x9Kq2mZp7Rt4Wv8Yb3Nc6Hd1Jf5Lg0Ms https://host/token", "d"),
            ("etl unknown", ""),
            ("etl-old, etl.old, my/etl, cluster 77", ""),
            (&format!("Bearer%20{}", token.expose()), "d"),
            (&format!("{} thanks", token.expose().trim_end_matches(".sig")), "d"),
            (
                &format!("> {}↵> {}", token.expose().split_at(25).0, token.expose().split_at(25).1),
                "d",
            ),
            (&format!("{} {}", token.expose(), jwt(r#"{"sub": "c"}"#).expose()), "c d"),
        ] {
            let search = Search::among(fleet.entries(), typed);
            let found = fleet.entries().iter().filter(|entry| search.finds(entry));
            assert_eq!(
                found.map(|entry| entry.client.id.as_str()).collect::<Vec<_>>().join(" "),
                expected,
                "{typed}"
            );
        }
        let Search::List(PastedList { unmatched, .. }) =
            Search::among(fleet.entries(), "1. etl, Gone,, et and J↵2) cluster 9.")
        else {
            panic!()
        };
        assert_eq!(unmatched, ["Gone", "et", "cluster 9"]);
    }

    #[test]
    fn a_list_is_found_however_it_is_punctuated() {
        let fleet = sample();
        for pattern in [
            "• A↵• B↵• C",
            "- A↵-B↵* C",
            "1. A↵2.B↵3) C",
            "A; B;C",
            "'A', 'B', 'C'",
            "`A` `B` `C`",
            "「A」「B」、「C」",
            "\u{200b}A\u{200b}↵B\u{200b}, C",
            "A, B and C.",
            r#"["A","B","C"]"#,
            "A B C",
        ] {
            let typed =
                pattern.replace('A', "etl-prod").replace('B', "cluster 42").replace('C', "etl");
            let keys = ["etl-prod", "cluster 42", "etl"].map(String::from).into();
            let expected = Search::List(PastedList { keys, unmatched: Vec::new() });
            assert_eq!(Search::among(fleet.entries(), &typed), expected, "{typed}");
        }
    }

    #[test]
    fn an_id_decides_among_clients_with_the_name_on_its_line() {
        let fleet = fleet(["one", "two"].map(|id| client(id, "twin", "OBSERVER")).into());
        for (typed, expected) in [("twin\tone", 1), ("twin (two)", 1), ("twin↵one", 2)] {
            let search = Search::among(fleet.entries(), typed);
            assert_eq!(
                fleet.entries().iter().filter(|entry| search.finds(entry)).count(),
                expected
            );
        }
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
                "「0123456789abcdef0123456789」",
                "5e1f4277-0a1b-4c2d-8e3f-9a8b7c6d5e4f",
            ]
            .into_iter()
            .all(is_private)
        );
        assert!(
            ![
                "",
                "a, b",
                "name-of-more-than-twenty",
                "role:OPERATIONAL_OBSERVER",
                "kubeturbo-k8s-Prodcution2-east"
            ]
            .into_iter()
            .any(is_private)
        );
    }
}
