//! The released paths of modules that used to be directly under `model`.

pub mod api_path {
    use crate::model::instance::api_path;

    pub fn parse(typed: &str, origin: &str) -> Result<String, &'static str> {
        api_path::parse(typed, origin).map_err(|error| error.message().released())
    }
}

pub mod diagnosis {
    pub use crate::model::token::cause::Cause;
    pub use crate::model::token::diagnosis::{Diagnosis, Listing};
}

pub mod export {
    pub use crate::model::fleet::export::{csv, json};
    pub use crate::model::text::time::{LAST_TIMESTAMP, iso_time};
}

pub mod json_text {
    pub use crate::model::text::json::{indent, indent_if_json};
}

pub mod lifetime {
    pub use crate::model::client::lifetime::{
        DAY, DEFAULT_SECONDS, HOUR, LifetimeError, MINUTE, in_words, parse, parts, relative,
    };
}

pub mod role {
    pub use crate::model::client::role::{
        ADMINISTRATOR, AUTOMATOR, KNOWN, KnownRole, OBSERVER, PROBE_ADMIN, REPORT_EDITOR, Reach,
        SITE_ADMIN, allows, from_scope, is_known, reach, scope,
    };

    pub fn parse(typed: &str) -> Result<String, &'static str> {
        crate::model::client::role::parse(typed).map_err(|error| error.message().released())
    }
}

pub mod secret {
    pub use crate::model::client::secret::{MASK, Secret};
}

pub mod token_request {
    pub use crate::model::token::request::{FORM, TokenRequest, masked_bearer_request};
}

pub mod user {
    pub use crate::model::instance::user::User;
}

pub mod version {
    pub use crate::model::instance::version::Version;
}
