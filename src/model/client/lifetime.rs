//! Token lifetimes, as people type and read them.

use crate::model::text::tidy_ascii;

pub const DEFAULT_SECONDS: u64 = 600;
pub const MINUTE: u64 = 60;
pub const HOUR: u64 = 60 * MINUTE;
pub const DAY: u64 = 24 * HOUR;
const MAX_SECONDS: u64 = i32::MAX as u64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum LifetimeError {
    #[error("{}", tr!("Enter a lifetime, such as 600, 10 min or 1h30m."))]
    Empty,
    #[error("{}", tr!("A lifetime must be more than zero: a token would expire at once."))]
    Zero,
    #[error("{}", tr!("A lifetime cannot be negative."))]
    Negative,
    #[error("{}", tr!(
        "That is ambiguous: the separator could mark thousands or decimals. Leave it out, as in \
         1500, or write 1.5h."
    ))]
    AmbiguousSeparator,
    #[error("{}", tr!("That is ambiguous: give each number its unit, as in 1h 30m."))]
    MissingUnit,
    #[error("{}", tr!("A lifetime must come to whole seconds."))]
    Fraction,
    #[error("{}", tr!("That is too long: the most is 2,147,483,647 seconds, about 68 years."))]
    TooLong,
    #[error("{}", tr!(
        "Use numbers with seconds, minutes, hours, days or weeks, such as 600, 10 min or 1h30m."
    ))]
    Unreadable,
}

/// Reads "700", "10 min", "1h30m", "1.5h" or "00:15:00" as seconds.
pub fn parse(typed: &str) -> Result<u64, LifetimeError> {
    let text = tidy_ascii(typed).to_ascii_lowercase().replace(", ", " ").replace(" and ", " ");
    if text.is_empty() {
        return Err(LifetimeError::Empty);
    }
    if text.starts_with(['-', '−']) {
        return Err(LifetimeError::Negative);
    }
    let seconds = match clock_seconds(&text) {
        Some(seconds) => seconds,
        None => sum_of_amounts(&text)?,
    };
    match seconds {
        0 => Err(LifetimeError::Zero),
        1..=MAX_SECONDS => Ok(seconds),
        _ => Err(LifetimeError::TooLong),
    }
}

/// As spreadsheets write a duration. With one colon, it could be hours or minutes.
fn clock_seconds(text: &str) -> Option<u64> {
    let parts: Vec<u32> = text.split(':').map(|part| part.parse().ok()).collect::<Option<_>>()?;
    let [hours, minutes @ ..60, seconds @ ..60] = *parts.as_slice() else { return None };
    Some(u64::from(hours) * HOUR + u64::from(minutes) * MINUTE + u64::from(seconds))
}

fn sum_of_amounts(text: &str) -> Result<u64, LifetimeError> {
    let mut total = 0u64;
    let mut rest = text;
    while !rest.is_empty() {
        let is_first = rest.len() == text.len();
        let (number, after) = take(rest, |c| c.is_ascii_digit() || matches!(c, '.' | ','));
        let (unit, after) = take(after, char::is_alphabetic);
        if !number.contains(|c: char| c.is_ascii_digit()) {
            return Err(LifetimeError::Unreadable);
        }
        let is_bare_number = unit.is_empty() && is_first && after.is_empty();
        let lacks_unit = unit.is_empty() && after.chars().next().is_none_or(|c| c.is_ascii_digit());
        let unit = match unit_seconds(unit) {
            Some(seconds) => seconds,
            None if is_bare_number => 1,
            None if lacks_unit => return Err(LifetimeError::MissingUnit),
            None => return Err(LifetimeError::Unreadable),
        };
        total = total.saturating_add(scale(number, unit)?);
        rest = after;
    }
    Ok(total)
}

/// The run of characters at the start, and what follows it and any spaces.
fn take(text: &str, belongs: fn(char) -> bool) -> (&str, &str) {
    let (taken, rest) = text.split_at(text.find(|c| !belongs(c)).unwrap_or(text.len()));
    (taken, rest.trim_start())
}

fn unit_seconds(unit: &str) -> Option<u64> {
    match unit {
        "s" | "sec" | "secs" | "second" | "seconds" => Some(1),
        "m" | "min" | "mins" | "minute" | "minutes" => Some(MINUTE),
        "h" | "hr" | "hrs" | "hour" | "hours" => Some(HOUR),
        "d" | "day" | "days" => Some(DAY),
        "w" | "wk" | "wks" | "week" | "weeks" => Some(7 * DAY),
        _ => None,
    }
}

/// `number` times `unit`, in integers so that 0.1h is exactly 360.
fn scale(number: &str, unit: u64) -> Result<u64, LifetimeError> {
    let (whole, fraction) = number.split_once(['.', ',']).unwrap_or((number, ""));
    let could_be_thousands = fraction.len() == 3 && !matches!(whole, "" | "0");
    if could_be_thousands || fraction.contains(['.', ',']) {
        return Err(LifetimeError::AmbiguousSeparator);
    }
    let fraction = fraction.trim_end_matches('0');
    if fraction.len() > 8 {
        return Err(LifetimeError::Fraction);
    }
    let value =
        |digits: &str| format!("0{digits}").parse::<u64>().map_err(|_| LifetimeError::TooLong);
    let part = value(fraction)? * unit;
    let divisor = 10u64.pow(fraction.len() as u32);
    if !part.is_multiple_of(divisor) {
        return Err(LifetimeError::Fraction);
    }
    Ok(value(whole)?.saturating_mul(unit).saturating_add(part / divisor))
}

/// "1 hour", "30 minutes"
pub fn parts(seconds: u64) -> Vec<String> {
    let count = |amount: u64| usize::try_from(amount).unwrap_or(usize::MAX);
    let days = count(seconds / DAY);
    let hours = count(seconds % DAY / HOUR);
    let minutes = count(seconds % HOUR / MINUTE);
    let seconds = count(seconds % MINUTE);
    let mut parts = Vec::new();
    if days > 0 {
        parts.push(tr!("{count} day" | "{count} days" % days));
    }
    if hours > 0 {
        parts.push(tr!("{count} hour" | "{count} hours" % hours));
    }
    if minutes > 0 {
        parts.push(tr!("{count} minute" | "{count} minutes" % minutes));
    }
    if seconds > 0 || parts.is_empty() {
        parts.push(tr!("{count} second" | "{count} seconds" % seconds));
    }
    parts
}

/// "1 hour 30 minutes"
pub fn in_words(seconds: u64) -> String {
    parts(seconds).join(" ")
}

/// In its two largest units: "3 days 2 hours"
pub(crate) fn roughly(seconds: u64) -> String {
    let mut parts = parts(seconds);
    parts.truncate(2);
    parts.join(" ")
}

/// "in 9 minutes 59 seconds", "3 days 2 hours ago"
pub fn relative(seconds_ahead: i64) -> String {
    let duration = roughly(seconds_ahead.unsigned_abs());
    match seconds_ahead {
        0 => tr!("just now").into(),
        1.. => tr!("in {duration}", duration),
        _ => tr!("{duration} ago", duration),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::model::testing::seeded;

    #[test]
    fn reads_what_people_type() {
        for (typed, seconds) in [
            ("700", 700),
            ("10m", 600),
            ("10 min", 600),
            ("1h30m", 5400),
            ("1.5h", 5400),
            ("1,5 h", 5400),
            (".5h", 1800),
            ("0.125h", 450),
            ("2 Days", 172_800),
            ("00:15:00", 900),
            ("36:00:01", 129_601),
            (" 3600 ", 3600),
            ("\u{200b}６００", 600),
            ("１０　ｍ", 600),
            ("1 hour, 5 mins and 3s", 3903),
            ("2147483647", MAX_SECONDS),
        ] {
            assert_eq!(parse(typed), Ok(seconds), "{typed}");
        }
    }

    #[test]
    fn says_why_it_refuses() {
        use LifetimeError::*;
        for (typed, error) in [
            (" ", Empty),
            ("0", Zero),
            ("0h 0m", Zero),
            ("-5", Negative),
            ("1,500", AmbiguousSeparator),
            ("1.500", AmbiguousSeparator),
            ("1,000,000", AmbiguousSeparator),
            ("1h30", MissingUnit),
            ("1 500", MissingUnit),
            ("1.5", Fraction),
            ("2147483648", TooLong),
            ("99999999999999999999999d", TooLong),
            ("soon", Unreadable),
            ("10ms", Unreadable),
            ("1:30", Unreadable),
            ("0:75:00", Unreadable),
            ("1 month", Unreadable),
        ] {
            assert_eq!(parse(typed), Err(error), "{typed}");
        }
    }

    #[test]
    fn speaks_in_words() {
        assert_eq!(in_words(5400), "1 hour 30 minutes");
        assert_eq!(in_words(0), "0 seconds");
        assert_eq!(relative(599), "in 9 minutes 59 seconds");
        assert_eq!(relative(-90_061), "1 day 1 hour ago");
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn reads_back_its_own_words(seconds in 1..1000 * DAY) {
            prop_assert_eq!(parse(&in_words(seconds)), Ok(seconds));
        }

        #[test]
        fn whatever_it_accepts_is_in_range(typed in "[0-9.,hmsdwé -]{0,30}") {
            prop_assert!(parse(&typed).ok().is_none_or(|seconds| (1..=MAX_SECONDS).contains(&seconds)));
        }
    }
}
