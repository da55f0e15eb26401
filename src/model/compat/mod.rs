//! The model's released API: old paths, names and types, kept as thin wrappers. Turbokeys itself
//! uses none of this, so you can skip it when reading the application.

pub mod bulk;
pub mod draft;
pub mod finding;
mod methods;
pub mod paths;
pub mod purpose;
pub mod query;
pub mod route;
pub mod snippet;

pub mod text {
    pub fn grouped(number: u64) -> String {
        crate::i18n::grouped(number)
    }

    /// "1 client", "1,200 clients"
    pub fn counted(count: usize, noun: &str) -> String {
        format!("{} {noun}{}", grouped(count as u64), if count == 1 { "" } else { "s" })
    }
}

pub mod token {
    use crate::model::client::secret::Secret;

    pub fn parse_pasted(pasted: &str) -> Result<Secret, &'static str> {
        crate::model::token::parse(pasted).map_err(|error| error.message().released())
    }
}
