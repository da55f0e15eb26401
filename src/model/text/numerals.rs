//! Parses Chinese and Japanese numerals below a thousand, which input methods offer for numbers.

const DIGITS: [&str; 9] = ["一", "二", "三", "四", "五", "六", "七", "八", "九"];
/// Before other numerals, this character is only a connector and has no value.
const ZERO: char = '零';

/// Converts "三十分" to "30 分". Numerals that are not a single number, such as "两三" (two or three),
/// are left unchanged.
pub fn with_digits(text: &str) -> String {
    let mut written = String::new();
    let mut rest = text;
    while let Some(start) = rest.find(is_numeral) {
        let (before, from_run) = rest.split_at(start);
        let (run, after) =
            from_run.split_at(from_run.find(|next| !is_numeral(next)).unwrap_or(from_run.len()));
        written += before;
        match value(run) {
            Some(0) => written.push(' '),
            Some(number) => written += &format!(" {number} "),
            None => written += run,
        }
        rest = after;
    }
    (written + rest).trim().into()
}

fn is_numeral(character: char) -> bool {
    "零一二两三四五六七八九十百".contains(character)
}

fn value(run: &str) -> Option<usize> {
    let Some((hundreds, rest)) = run.split_once('百') else { return below_hundred(run) };
    // "百八" is 108 in Japanese, and 180 in Chinese.
    if digit(rest).is_some() {
        return None;
    }
    Some(digit_or(hundreds, 1)? * 100 + below_hundred(rest)?)
}

fn below_hundred(run: &str) -> Option<usize> {
    let run = run.trim_start_matches(ZERO);
    match run.split_once('十') {
        Some((tens, ones)) => Some(digit_or(tens, 1)? * 10 + digit_or(ones, 0)?),
        None => digit_or(run, 0),
    }
}

fn digit_or(numeral: &str, if_empty: usize) -> Option<usize> {
    if numeral.is_empty() { Some(if_empty) } else { digit(numeral) }
}

fn digit(numeral: &str) -> Option<usize> {
    if numeral == "两" {
        return Some(2);
    }
    Some(DIGITS.iter().position(|digit| *digit == numeral)? + 1)
}
