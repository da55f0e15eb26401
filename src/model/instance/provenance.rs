use crate::model::Timestamp;

/// Where a download was made, by whom and when, so that it can serve as evidence.
#[derive(Clone, Debug, Default)]
pub struct Provenance {
    pub host: String,
    pub user: String,
    /// By the server's clock.
    pub time: Timestamp,
}
