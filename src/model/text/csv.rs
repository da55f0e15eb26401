//! CSV for spreadsheets, in which every cell stays text.

/// RFC 4180, with the byte-order mark that makes Excel read UTF-8.
pub fn sheet<const N: usize>(
    header: [&str; N],
    rows: impl IntoIterator<Item = [String; N]>,
) -> String {
    let mut out = format!("\u{feff}{}\r\n", header.join(","));
    for row in rows {
        out.push_str(&row.map(|text| cell(&text)).join(","));
        out.push_str("\r\n");
    }
    out
}

fn is_formula(text: &str) -> bool {
    text.starts_with(['\t', '\r', '\n'])
        || text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
}

fn cell(text: &str) -> String {
    let inert = if is_formula(text) { format!("'{text}") } else { text.to_owned() };
    // Some locales split on semicolons or tabs, which would start a cell mid-text.
    if inert.contains([',', '"', '\r', '\n', ';', '\t']) {
        format!("\"{}\"", inert.replace('"', "\"\""))
    } else {
        inert
    }
}

/// Takes off the apostrophe that keeps a cell from being a formula.
pub fn unguard(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| is_formula(rest)).unwrap_or(cell)
}
