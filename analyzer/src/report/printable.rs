//! Makes users' text safe to print: a name or a path must not drive a terminal or a CI runner.

use std::borrow::Cow;
use std::path::Path;

/// Replaces each control character but the tab with one visible character, so columns stay put.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    replace_hazards(text, &['\t'])
}

/// A path can start a line, where `::` would start a workflow command.
pub(crate) fn printable_path(path: &Path) -> String {
    let path = path.to_string_lossy();
    let prefix = if starts_command(&path) { "./" } else { "" };
    format!("{prefix}{}", printable(&path))
}

/// The same, for formats that can quote a line break.
pub(crate) fn printable_lines(text: &str) -> Cow<'_, str> {
    let text = replace_hazards(text, &['\t', '\n', '\r']);
    let Some(first_break) = text.find(['\n', '\r']) else { return text };
    let (first, others) = text.split_at(first_break);
    let others = others.split_inclusive(['\n', '\r']).map(inert_line);
    format!("{first}{}", others.collect::<String>()).into()
}

/// For text that starts a line. A colon's look-alike keeps it from being a workflow command.
pub(crate) fn inert_line(line: &str) -> Cow<'_, str> {
    if starts_command(line) { line.replacen(':', "∶", 1).into() } else { line.into() }
}

/// GitHub Actions obeys a line of a step's output that has the form `::name::value`.
pub(super) fn starts_command(line: &str) -> bool {
    line.trim_start().starts_with("::")
}

pub(super) fn is_hazard(before: &str, character: char) -> bool {
    stand_in(before, character).is_some()
}

fn replace_hazards<'a>(text: &'a str, kept: &[char]) -> Cow<'a, str> {
    let replacement =
        |(at, c): (usize, char)| stand_in(&text[..at], c).filter(|_| !kept.contains(&c));
    if text.char_indices().all(|it| replacement(it).is_none()) {
        return Cow::Borrowed(text);
    }
    text.char_indices().map(|it| replacement(it).unwrap_or(it.1)).collect()
}

fn stand_in(before: &str, c: char) -> Option<char> {
    const CONTROL_PICTURES: u32 = 0x2400;
    match c {
        '\0'..='\x1f' => char::from_u32(CONTROL_PICTURES + c as u32),
        '\x7f' => Some('␡'),
        // CI runners obey `##[name]` and `##vso[name]` anywhere in a line.
        '[' if before.ends_with("##") || before.ends_with("##vso") => Some('⁅'),
        // C1 controls, Unicode's line breaks, the marks that reorder text, and what XML forbids.
        '\u{80}'..='\u{9f}'
        | '\u{2028}'..='\u{202e}'
        | '\u{2066}'..='\u{2069}'
        | '\u{fffe}'..='\u{ffff}' => Some(char::REPLACEMENT_CHARACTER),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn controls_become_one_visible_character_each() {
        assert_eq!(printable("a\x1b[2J\tλ\n\u{9b}\u{202e}"), "a␛[2J\tλ␊��");
        assert_eq!(printable_lines("a\r\n\x07"), "a\r\n␇");
    }

    #[test]
    fn workflow_commands_are_defused_but_a_name_of_two_colons_is_kept() {
        assert_eq!(printable_lines("::\n ::error::x ##[group]"), "::\n ∶:error::x ##⁅group]");
        assert_eq!(printable_path(Path::new("::error::a.rkt")), "./::error::a.rkt");
    }
}
