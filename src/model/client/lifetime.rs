//! Token lifetimes, as people type and read them.

use crate::model::text::amount::{AmountError, amounts, tidy_amounts};

pub const DEFAULT_SECONDS: u64 = 600;
pub const MINUTE: u64 = 60;
pub const HOUR: u64 = 60 * MINUTE;
pub const DAY: u64 = 24 * HOUR;
const MAX_SECONDS: u64 = i32::MAX as u64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum LifetimeError {
    #[error("{}", tr!("Enter a lifetime, such as 600, 10 min or 1h30m."))]
    Empty,
    #[error("{}", tr!("The lifetime must be more than zero, or tokens would expire immediately."))]
    Zero,
    #[error("{}", tr!("A lifetime cannot be negative."))]
    Negative,
    #[error("{}", tr!(
        "The separator in this number (a comma, point or space) could mark either thousands or \
         decimals. Write the number without it, as in 1500, or write a decimal such as 1.5h."
    ))]
    AmbiguousSeparator,
    #[error("{}", tr!("A number has no unit. Give each number a unit, as in 1h 30m."))]
    MissingUnit,
    #[error("{}", tr!("The lifetime must be a whole number of seconds."))]
    Fraction,
    #[error("{}", tr!(
        "The lifetime is too long. The maximum is 2,147,483,647 seconds, about 68 years."
    ))]
    TooLong,
    #[error("{}", tr!(
        "Use numbers with seconds, minutes, hours, days or weeks, such as 600, 10 min or 1h30m."
    ))]
    Unreadable,
}

impl LifetimeError {
    fn of_amount(error: AmountError) -> Self {
        match error {
            AmountError::AmbiguousSeparator => Self::AmbiguousSeparator,
            AmountError::Fraction => Self::Fraction,
            AmountError::TooLarge => Self::TooLong,
        }
    }
}

/// Reads "700", "10 min", "1h30m", "1.5h" or "00:15:00" as seconds.
pub fn parse(typed: &str) -> Result<u64, LifetimeError> {
    let text = tidy_amounts(typed);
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

/// Reads h:mm:ss, as spreadsheets write a duration. "1:30" is not accepted, because it could start
/// with hours or with minutes.
fn clock_seconds(text: &str) -> Option<u64> {
    let parts: Vec<u32> = text.split(':').map(|part| part.parse().ok()).collect::<Option<_>>()?;
    let [hours, minutes @ ..60, seconds @ ..60] = *parts.as_slice() else { return None };
    Some(u64::from(hours) * HOUR + u64::from(minutes) * MINUTE + u64::from(seconds))
}

fn sum_of_amounts(text: &str) -> Result<u64, LifetimeError> {
    let amounts = amounts(text).ok_or(LifetimeError::Unreadable)?;
    let mut total = 0u64;
    for (index, amount) in amounts.iter().enumerate() {
        let unit = match amount.unit.as_str() {
            "" if amounts.len() == 1 => 1,
            "" if index + 1 < amounts.len() => return Err(LifetimeError::AmbiguousSeparator),
            "" => return Err(LifetimeError::MissingUnit),
            unit => unit_seconds(unit).ok_or(LifetimeError::Unreadable)?,
        };
        total = total.saturating_add(amount.times(unit).map_err(LifetimeError::of_amount)?);
    }
    Ok(total)
}

/// Accepts units in English, Japanese or Chinese, whatever the screen's language is.
pub fn unit_seconds(unit: &str) -> Option<u64> {
    match unit {
        "s" | "sec" | "secs" | "second" | "seconds" | "秒" | "秒間" | "秒钟" => Some(1),
        "m" | "min" | "mins" | "minute" | "minutes" | "分" | "分間" | "分钟" => Some(MINUTE),
        "h" | "hr" | "hrs" | "hour" | "hours" | "時間" | "小时" | "个小时" | "时" => {
            Some(HOUR)
        }
        "d" | "day" | "days" | "日" | "日間" | "天" => Some(DAY),
        "w" | "wk" | "wks" | "week" | "weeks" | "週" | "週間" | "周" | "星期" | "个星期" => {
            Some(7 * DAY)
        }
        _ => None,
    }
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

/// The duration in its two largest units, such as "3 days 2 hours".
pub fn roughly(seconds: u64) -> String {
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
    fn parses_common_ways_to_write_a_lifetime() {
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
    fn parses_japanese_and_chinese_lifetimes() {
        for (spellings, seconds) in [
            (&["10分", "10分钟", "十分钟", "１０ 分間"][..], 600),
            (&["半小时", "半个小时", "三十分", "0.5時間", "0,500時間"], 1800),
            (&["一百八十秒", "百八十秒"], 180),
            (&["1小时零5分", "一小时零五分钟", "六十五分"], 3900),
            (
                &["１時間30分", "1時間半", "一个半小时", "1小时，30分钟", "1時間と30分", "1h,30m"],
                5400,
            ),
            (&["两小时", "二時間"], 7200),
            (&["1,000 日", "1000天"], 1000 * DAY),
        ] {
            for typed in spellings {
                assert_eq!(parse(typed), Ok(seconds), "{typed}");
            }
        }
        for typed in
            ["1,2.5日", "半", "1天半小时", "1.5時間半", "两三天", "二三十分", "十5分", "一百八天"]
        {
            assert!(parse(typed).is_err(), "{typed}");
        }
    }

    #[test]
    fn each_invalid_lifetime_gets_the_right_error() {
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
            ("1 500", AmbiguousSeparator),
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
        for (error, cause) in [
            (Zero, "more than zero"),
            (Negative, "cannot be negative"),
            (AmbiguousSeparator, "thousands or decimals"),
            (TooLong, "2,147,483,647 seconds"),
        ] {
            assert!(error.to_string().contains(cause));
        }
    }

    #[test]
    fn formats_durations_in_words() {
        assert_eq!(in_words(5400), "1 hour 30 minutes");
        assert_eq!(in_words(700), "11 minutes 40 seconds");
        assert_eq!(in_words(600), "10 minutes");
        assert_eq!(in_words(HOUR), "1 hour");
        assert_eq!(in_words(2 * DAY), "2 days");
        assert_eq!(in_words(0), "0 seconds");
        assert_eq!(relative(599), "in 9 minutes 59 seconds");
        assert_eq!(relative(-90_061), "1 day 1 hour ago");
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn a_formatted_lifetime_parses_to_the_same_seconds(seconds in 1..=MAX_SECONDS) {
            prop_assert_eq!(parse(&in_words(seconds)), Ok(seconds));
        }

        #[test]
        fn every_accepted_lifetime_is_in_range(typed in "[0-9.,hmsdwé -]{0,30}") {
            prop_assert!(parse(&typed).ok().is_none_or(|seconds| (1..=MAX_SECONDS).contains(&seconds)));
        }
    }
}
