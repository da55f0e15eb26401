//! How long a client may be in use: its `rotateAfter`.

use std::fmt;

use chrono::{DateTime, Months};
use serde::{Deserialize, Serialize};

use crate::i18n::join;
use crate::model::Timestamp;
use crate::model::client::lifetime::{DAY, unit_seconds};
use crate::model::text::amount::{amounts, tidy_amounts};
use crate::model::text::time::LAST_TIMESTAMP;

const MAX_YEARS: u64 = 100;

/// Months are calendar months, so a year after 29 February is 28 February.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Period {
    months: u64,
    days: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum PeriodError {
    #[error("{}", tr!(
        "The unit “m” could mean months or minutes. Write the unit in full, such as “6 months”."
    ))]
    MonthsOrMinutes,
    #[error("{}", tr!(
        "The period must be between 1 day and 100 years."
    ))]
    OutOfRange,
    #[error("{}", tr!("Use whole days, weeks, months or years, such as 90, 12 weeks or 1 year."))]
    Unreadable,
}

impl Period {
    pub const YEAR: Self = Self { months: 12, days: 0 };

    /// Reads "90", "365d", "6 months", "1.5 years" or "1年".
    pub fn parse(typed: &str) -> Result<Self, PeriodError> {
        let text = tidy_amounts(typed);
        let amounts = amounts(&text).ok_or(PeriodError::Unreadable)?;
        let mut period = Self::default();
        for amount in &amounts {
            let unit = match amount.unit.as_str() {
                "" if amounts.len() == 1 => Self { months: 0, days: 1 },
                "m" => return Err(PeriodError::MonthsOrMinutes),
                unit => Self::of_unit(unit).ok_or(PeriodError::Unreadable)?,
            };
            let times = |factor| amount.times(factor).map_err(|_| PeriodError::Unreadable);
            period.months = period.months.saturating_add(times(unit.months)?);
            period.days = period.days.saturating_add(times(unit.days)?);
        }
        let most_days = (period.months.saturating_mul(366) / 12).saturating_add(period.days);
        if period == Self::default() || most_days > MAX_YEARS * 366 {
            return Err(PeriodError::OutOfRange);
        }
        Ok(period)
    }

    fn of_unit(unit: &str) -> Option<Self> {
        // The suffix "間" only marks a duration, and does not change the unit.
        let months = match unit.trim_end_matches('間') {
            "y" | "yr" | "yrs" | "year" | "years" | "年" => 12,
            "mo" | "mos" | "mon" | "mth" | "mths" | "month" | "months" => 1,
            "月" | "个月" | "か月" | "ヶ月" | "カ月" | "ヵ月" | "ケ月" | "箇月" => 1,
            _ => {
                let days = unit_seconds(unit)? / DAY;
                return (days > 0).then_some(Self { months: 0, days });
            }
        };
        Some(Self { months, days: 0 })
    }

    /// Returns the end of the period, or None if that is after the year 9999.
    pub fn after(self, start: Timestamp) -> Option<Timestamp> {
        let months = Months::new(self.months.try_into().ok()?);
        let end = DateTime::from_timestamp(start, 0)?.checked_add_months(months)?.timestamp();
        end.checked_add(self.days.checked_mul(DAY)?.try_into().ok()?)
            .filter(|end| *end <= LAST_TIMESTAMP)
    }
}

/// In English, as files have it and as `parse` reads it.
impl fmt::Display for Period {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let (years, months) =
            if self.months.is_multiple_of(12) { (self.months / 12, 0) } else { (0, self.months) };
        let parts = [(years, "year"), (months, "month"), (self.days, "day")]
            .into_iter()
            .filter(|(count, _)| *count > 0);
        let words = parts
            .map(|(count, unit)| format!("{count} {unit}{}", if count == 1 { "" } else { "s" }));
        formatter.write_str(&join(words, " "))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::model::testing::{awkward_text, seeded};
    use crate::model::text::time::iso_time;

    const LEAP_DAY_2028: Timestamp = 1_835_438_400;

    #[test]
    fn periods_follow_the_calendar() {
        for (spellings, end) in [
            (&["1 year", "1Y", "12 months", "12mo", "1年", "１２か月", "12个月"][..], "2029-02-28"),
            (&["90", " 90d ", "90 Days", "90日", "90天"], "2028-05-29"),
            (&["2 weeks", "2w", "2週間", "2周"], "2028-03-14"),
            (&["1.5 years", "1 year and 6 months", "1y6mo", "1年6ヶ月"], "2029-08-29"),
            (&["1年半", "一年零六个月", "1年，6个月", "18カ月間"], "2029-08-29"),
            (&["半年", "六个月"], "2028-08-29"),
        ] {
            for typed in spellings {
                let due = Period::parse(typed).unwrap().after(LEAP_DAY_2028).unwrap();
                assert_eq!(iso_time(due), format!("{end}T12:00:00Z"), "{typed}");
            }
        }
    }

    #[test]
    fn an_invalid_period_is_refused_with_a_reason() {
        assert_eq!(Period::parse("6m"), Err(PeriodError::MonthsOrMinutes));
        for typed in ["0", "0 days", "101 years", "100y 36600d"] {
            assert_eq!(Period::parse(typed), Err(PeriodError::OutOfRange), "{typed}");
        }
        for typed in ["soon", "-1", "1,500", "1.5", "0.5 months", "2h", "1y 6", "2027-01-01"] {
            assert_eq!(Period::parse(typed), Err(PeriodError::Unreadable), "{typed}");
        }
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn every_accepted_period_ends_after_its_start_and_survives_a_file(typed in prop_oneof![awkward_text().boxed(), "([0-9.]{1,22} ?(d|w|mo|y)?){1,3}".boxed()]) {
            if let Ok(period) = Period::parse(&typed) {
                prop_assert!(period.after(LEAP_DAY_2028).unwrap() > LEAP_DAY_2028);
                prop_assert_eq!(Period::parse(&period.to_string()), Ok(period));
            }
        }
    }
}
