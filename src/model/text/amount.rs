//! Numbers with units, as in "1h 30m", "1.5 years" or "1時間半".

use super::numerals::with_digits;
use super::tidy_ascii;

const HALF: char = '半';

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AmountError {
    AmbiguousSeparator,
    Fraction,
    TooLarge,
}

pub struct Amount {
    number: String,
    adds_half: bool,
    /// Empty if the amount has no unit.
    pub unit: String,
}

/// Converts the text to lower case and numerals to digits, and removes the words and punctuation
/// that join amounts.
pub fn tidy_amounts(typed: &str) -> String {
    let text = with_digits(&tidy_ascii(typed).to_ascii_lowercase());
    text.replace(", ", " ").replace(" and ", " ").replace(['、', 'と'], " ")
}

/// Returns None if `text` contains anything other than amounts.
pub fn amounts(text: &str) -> Option<Vec<Amount>> {
    let mut amounts = Vec::new();
    let mut rest = text;
    while !rest.is_empty() {
        let (number, after) = take(rest, |c| c.is_ascii_digit() || matches!(c, '.' | ','));
        let (unit, after) = take(after, char::is_alphabetic);
        if !number.contains(|c: char| c.is_ascii_digit()) && !unit.starts_with(HALF) {
            return None;
        }
        amounts.push(Amount::new(number, unit));
        // A comma after a unit is a separator, not a decimal mark.
        rest = after.strip_prefix(',').unwrap_or(after).trim_start();
    }
    Some(amounts)
}

/// Splits off the leading characters that satisfy `belongs`, and trims the spaces that follow.
fn take(text: &str, belongs: fn(char) -> bool) -> (&str, &str) {
    let (taken, rest) = text.split_at(text.find(|c| !belongs(c)).unwrap_or(text.len()));
    (taken, rest.trim_start())
}

impl Amount {
    fn new(number: &str, unit: &str) -> Self {
        // In Japanese and Chinese, a comma before three digits can only mark thousands. The form
        // itself writes "1,000 days".
        let has_thousands = (!unit.is_ascii() || unit == "days")
            && !number.contains('.')
            && !number.starts_with(['0', ','])
            && number.split(',').skip(1).all(|part| part.len() == 3);
        Self {
            number: if has_thousands { number.replace(',', "") } else { number.into() },
            adds_half: unit.contains(HALF),
            unit: unit.replacen(HALF, "", 1),
        }
    }

    /// The number times `factor`, in integers so that 0.1h is exactly 360.
    pub fn times(&self, factor: u64) -> Result<u64, AmountError> {
        let (whole, fraction) = self.number.split_once(['.', ',']).unwrap_or((&self.number, ""));
        let could_be_thousands = fraction.len() == 3 && !matches!(whole, "" | "0");
        if could_be_thousands || fraction.contains(['.', ',']) {
            return Err(AmountError::AmbiguousSeparator);
        }
        let fraction = match fraction.trim_end_matches('0') {
            "" if self.adds_half => "5",
            digits if self.adds_half || digits.len() > 8 => return Err(AmountError::Fraction),
            digits => digits,
        };
        let value =
            |digits: &str| format!("0{digits}").parse::<u64>().map_err(|_| AmountError::TooLarge);
        let part = value(fraction)? * factor;
        let divisor = 10u64.pow(fraction.len() as u32);
        if !part.is_multiple_of(divisor) {
            return Err(AmountError::Fraction);
        }
        Ok(value(whole)?.saturating_mul(factor).saturating_add(part / divisor))
    }
}
