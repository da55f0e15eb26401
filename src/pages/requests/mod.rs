//! Views of requests that are running, waiting or have failed.

pub mod create_notices;
pub mod progress;
