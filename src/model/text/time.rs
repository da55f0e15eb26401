//! Times and dates.

use std::fmt;
use std::time::{Duration, UNIX_EPOCH};

use crate::model::Timestamp;

/// The last second of the year 9999, where ISO 8601's plain form ends.
pub const LAST_TIMESTAMP: Timestamp = 253_402_300_799;

/// "2027-01-15T08:00:00Z"
pub fn iso_time(time: Timestamp) -> String {
    let seconds = time.clamp(0, LAST_TIMESTAMP).unsigned_abs();
    humantime::format_rfc3339_seconds(UNIX_EPOCH + Duration::from_secs(seconds)).to_string()
}

pub fn parse_iso_time(text: &str) -> Option<Timestamp> {
    let time = humantime::parse_rfc3339_weak(text).ok()?;
    time.duration_since(UNIX_EPOCH).ok()?.as_secs().try_into().ok()
}

/// Displays as "2027-01-15".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Date {
    pub year: u16,
    pub month: u16,
    pub day: u16,
}

impl fmt::Display for Date {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{:04}-{:02}-{:02}", self.year, self.month, self.day)
    }
}
