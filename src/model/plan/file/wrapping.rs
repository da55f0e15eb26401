//! Removes what editors, chats and documents add around a file's content. Lines are emptied instead
//! of removed, so that line numbers stay the same.

use super::error::FileError;
use crate::model::text::is_blank;

const FENCE: &str = "```";

/// Ends every line with a line feed, and removes a Markdown fence around the whole text.
pub fn plain_lines(text: &str) -> String {
    // Old editors end a file with Ctrl+Z.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']);
    // The file may be large, so it is copied only once.
    let mut plain = String::with_capacity(text.len() + 1);
    for part in text.split("\r\n").flat_map(|part| part.split('\r')) {
        plain.extend([part, "\n"]);
    }
    // Each of several joined files can start with a byte-order mark.
    if plain.contains("\n\u{feff}") {
        plain = plain.replace("\n\u{feff}", "\n");
    }
    without_fence(&plain).unwrap_or(plain)
}

fn without_fence(text: &str) -> Option<String> {
    let (before, fenced) = text.split_at(text.len() - text.trim_start().len());
    let (_, content) = fenced.strip_prefix(FENCE)?.split_once('\n')?;
    let content = content.trim_end().strip_suffix(FENCE)?;
    Some(format!("{before}\n{content}\n"))
}

fn is_comment(line: &str) -> bool {
    line.trim_start().starts_with("//")
}

/// Returns the text with its comment lines emptied, if the rest starts like JSON.
pub fn as_json(text: &str) -> Option<String> {
    let mut lines = text.lines().map(|line| line.trim_start_matches(is_blank));
    let first = lines.find(|line| !line.is_empty() && !is_comment(line))?;
    if !first.starts_with(['[', '{']) {
        return None;
    }
    let lines = text.split_inclusive('\n');
    Some(lines.map(|line| if is_comment(line) { "\n" } else { line }).collect())
}

/// Replaces a header error with its more likely cause, if the text has a fence or a comment.
pub fn blame(text: &str, error: FileError) -> FileError {
    use FileError::{NoHeader, NoNameColumn, NoRoleColumn};
    if !matches!(error, NoHeader | NoNameColumn { .. } | NoRoleColumn { .. }) {
        return error;
    }
    let has_line = |starts: &[&str]| {
        text.lines().any(|line| starts.iter().any(|start| line.trim_start().starts_with(start)))
    };
    if has_line(&[FENCE]) {
        FileError::Fence
    } else if has_line(&["/*", "#"]) && has_line(&["[", "{"]) {
        FileError::Comment
    } else {
        error
    }
}
