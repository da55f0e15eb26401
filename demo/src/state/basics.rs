//! Helpers for the system time and for random text.

use std::time::{SystemTime, UNIX_EPOCH};

use rand::distr::{Alphanumeric, SampleString};

pub fn real_now() -> i64 {
    SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |elapsed| elapsed.as_secs() as i64)
}

pub fn random_text() -> String {
    Alphanumeric.sample_string(&mut rand::rng(), 43)
}
