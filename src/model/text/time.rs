//! Times and dates.

use chrono::{DateTime, SecondsFormat};

use crate::model::Timestamp;

/// The last second of the year 9999, where ISO 8601's plain form ends.
pub const LAST_TIMESTAMP: Timestamp = 253_402_300_799;

/// "2027-01-15T08:00:00Z"
pub fn iso_time(time: Timestamp) -> String {
    let time = DateTime::from_timestamp(time.clamp(0, LAST_TIMESTAMP), 0).unwrap_or_default();
    time.to_rfc3339_opts(SecondsFormat::Secs, true)
}

/// "2027-01-15"
pub fn iso_date(time: Timestamp) -> String {
    iso_time(time).split('T').next().unwrap_or_default().into()
}

/// A time without an offset is in UTC.
pub fn parse_iso_time(text: &str) -> Option<Timestamp> {
    let parse = |text: &str| DateTime::parse_from_rfc3339(text).ok();
    Some(parse(text).or_else(|| parse(&format!("{text}Z")))?.timestamp())
}
