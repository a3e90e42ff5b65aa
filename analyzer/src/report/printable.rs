//! Makes users' text safe to print: a name or a path must not be able to drive the terminal.

use std::borrow::Cow;
use std::path::Path;

/// Replaces each control character but the tab with one visible character, so columns stay put.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    replace_controls(text, &['\t'])
}

pub(crate) fn printable_path(path: &Path) -> String {
    printable(&path.to_string_lossy()).into_owned()
}

/// The same, for formats that can quote a line break.
pub(crate) fn printable_lines(text: &str) -> Cow<'_, str> {
    replace_controls(text, &['\t', '\n', '\r'])
}

fn replace_controls<'a>(text: &'a str, kept: &[char]) -> Cow<'a, str> {
    let replacement = |c: char| stand_in(c).filter(|_| !kept.contains(&c));
    if text.chars().all(|c| replacement(c).is_none()) {
        return Cow::Borrowed(text);
    }
    text.chars().map(|c| replacement(c).unwrap_or(c)).collect()
}

fn stand_in(c: char) -> Option<char> {
    const CONTROL_PICTURES: u32 = 0x2400;
    match c {
        '\0'..='\x1f' => char::from_u32(CONTROL_PICTURES + c as u32),
        '\x7f' => Some('␡'),
        // C1 controls, Unicode's line breaks, and the marks that reorder text on screen.
        '\u{80}'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
            Some(char::REPLACEMENT_CHARACTER)
        }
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
}
