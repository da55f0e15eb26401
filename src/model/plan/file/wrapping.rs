//! What editors, chats and documents put around a file's content. Lines are emptied and never
//! removed, so that the others keep their numbers.

use super::error::FileError;
use crate::model::text::is_blank;

const FENCE: &str = "```";

/// With a line feed after each line, and without a Markdown fence around it all.
pub fn plain_lines(text: &str) -> String {
    // Old editors end a file with Ctrl+Z.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']);
    let text = text.replace("\r\n", "\n").replace('\r', "\n") + "\n";
    without_fence(&text).unwrap_or(text)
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

/// The text without its comment lines, if it then starts as JSON does.
pub fn as_json(text: &str) -> Option<String> {
    let mut lines = text.lines().map(|line| line.trim_start_matches(is_blank));
    let first = lines.find(|line| !line.is_empty() && !is_comment(line))?;
    if !first.starts_with(['[', '{']) {
        return None;
    }
    let lines = text.split_inclusive('\n');
    Some(lines.map(|line| if is_comment(line) { "\n" } else { line }).collect())
}

/// The likelier cause, where no header was found in wrapped text.
pub fn blame(text: &str, error: FileError) -> FileError {
    if !matches!(error, FileError::NoHeader | FileError::MissingColumn { .. }) {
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
