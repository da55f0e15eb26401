//! How a request ended, reduced to what decides its outcome and whether it may be sent again.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Response {
    Accepted,
    Refused,
    SessionEnded,
    /// Status 429: the request was refused, but may be sent again later.
    TooManyRequests {
        retry_after_seconds: Option<u32>,
    },
    /// Status 503: either a rate limiter refused the request, or it failed after taking effect.
    Overloaded {
        retry_after_seconds: Option<u32>,
    },
    /// The request never left the browser.
    NotSent,
    /// The connection was lost before the server responded. The request may have taken effect.
    Interrupted,
    /// Any other failure. The request may have taken effect.
    Unclear,
}

impl Response {
    pub fn of_status(status: u16, retry_after_seconds: Option<u32>) -> Self {
        match status {
            200..=299 => Self::Accepted,
            429 => Self::TooManyRequests { retry_after_seconds },
            // A proxy sends these when it stops waiting, so the server may still have acted.
            408 | 499 => Self::Unclear,
            400..=498 => Self::Refused,
            503 => Self::Overloaded { retry_after_seconds },
            _ => Self::Unclear,
        }
    }

    pub fn is_outcome_unknown(self) -> bool {
        matches!(self, Self::Overloaded { .. } | Self::Interrupted | Self::Unclear)
    }

    pub fn is_refusal(self) -> bool {
        self != Self::Accepted && !self.is_outcome_unknown()
    }
}
