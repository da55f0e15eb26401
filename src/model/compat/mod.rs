//! The public paths and types of version 0.1, which stay as they are. The panel uses none of this.

pub mod bulk;
pub mod purpose;
pub mod query;
pub mod route;
pub mod snippet;

pub mod api_path {
    pub use crate::model::instance::api_path::*;
}

pub mod diagnosis {
    pub use crate::model::token::diagnosis::*;
}

pub mod draft {
    pub use crate::model::client::draft::*;
}

pub mod export {
    pub use crate::model::fleet::export::*;
    pub use crate::model::text::time::{LAST_TIMESTAMP, iso_time};
}

pub mod finding {
    pub use crate::model::fleet::finding::*;
}

pub mod json_text {
    pub use crate::model::text::json::*;
}

pub mod lifetime {
    pub use crate::model::client::lifetime::*;
}

pub mod role {
    pub use crate::model::client::role::*;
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
