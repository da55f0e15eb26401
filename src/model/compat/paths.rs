//! The released paths of modules that used to be directly under `model`.

pub use super::{bulk, draft, finding, purpose, query, route, snippet};

pub mod api_path {
    use crate::model::instance::api_path;

    pub fn parse(typed: &str, origin: &str) -> Result<String, &'static str> {
        api_path::parse(typed, origin).map_err(|error| error.message().released())
    }
}

pub mod diagnosis {
    pub use crate::model::token::cause::Cause;
    pub use crate::model::token::diagnosis::*;
}

pub mod export {
    pub use crate::model::fleet::export::*;
    pub use crate::model::text::time::{LAST_TIMESTAMP, iso_time};
}

pub mod json_text {
    pub use crate::model::text::json::*;
}

pub mod lifetime {
    pub use crate::model::client::lifetime::*;
}

pub mod role {
    pub use crate::model::client::role::*;

    pub fn parse(typed: &str) -> Result<String, &'static str> {
        crate::model::client::role::parse(typed).map_err(|error| error.message().released())
    }
}

pub mod secret {
    pub use crate::model::client::secret::*;
}

pub mod token_request {
    pub use crate::model::token::request::*;
}

pub mod user {
    pub use crate::model::instance::user::*;
}

pub mod version {
    pub use crate::model::instance::version::*;
}
