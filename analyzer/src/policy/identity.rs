//! What tells one access from another once its line has moved.

use crate::Row;
use crate::paths::RelativePaths;
use rustc_hash::FxHashMap;
use std::hash::Hasher;

/// A container and an index. What is stored may change without the access becoming another.
const ARGUMENTS: usize = 2;
const LONGEST: usize = 160;

/// For each row, a hash of its file, function, operation and arguments, and its number among the
/// rows that share them. Other systems store these, so the way they are computed must not change.
pub(crate) fn fingerprints(rows: &[Row], paths: &mut RelativePaths) -> Vec<String> {
    let mut seen: FxHashMap<u64, usize> = FxHashMap::default();
    let fingerprint = |row: &Row| {
        let (file, function) = (paths.of(&row.file), row.function.as_deref().unwrap_or_default());
        let mut hasher = fnv::FnvHasher::default();
        hasher.write([&file, function, &row.operation, &row.arguments].join("\0").as_bytes());
        let number = seen.entry(hasher.finish()).or_default();
        *number += 1;
        format!("{:016x}:{number}", hasher.finish())
    };
    rows.iter().map(fingerprint).collect()
}

/// The first arguments in `code`, which follows an operator, whatever their layout and comments.
pub(crate) fn arguments(code: &str) -> String {
    let (mut written, mut count, mut depth) = (String::new(), 0, 0);
    let (mut characters, mut spaced) = (code.chars(), false);
    while let Some(character) = characters.next().filter(|_| written.len() < LONGEST) {
        if character == ';' {
            characters.find(|&it| it == '\n');
        }
        if character == ';' || character.is_whitespace() {
            count += usize::from(depth == 0 && !spaced && !written.is_empty());
            spaced = true;
            continue;
        }
        let closes = ")]}".contains(character);
        depth += i32::from("([{".contains(character)) - i32::from(closes);
        if depth < 0 || count == ARGUMENTS {
            break;
        }
        if spaced && !closes && !written.is_empty() && !written.ends_with(['(', '[', '{']) {
            written.push(' ');
        }
        spaced = false;
        written.push(character);
        match character {
            '\\' => written.extend(characters.next()),
            '"' => copy_string(&mut characters, &mut written),
            _ => {}
        }
    }
    written
}

fn copy_string(characters: &mut std::str::Chars<'_>, written: &mut String) {
    while let Some(character) = characters.next().filter(|_| written.len() < LONGEST) {
        written.push(character);
        match character {
            '\\' => written.extend(characters.next()),
            '"' => return,
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::arguments;

    #[test]
    fn layout_comments_and_the_stored_value_do_not_count() {
        for code in [" v (+ i 1))", "\n  v ; the (grid\n  ( + i\n 1 ) 'new) (f)", " v (+ i 1) )"] {
            assert_eq!(arguments(code), "v (+ i 1)");
        }
        assert_eq!(arguments(r#" "a ;)\" b" (f #\)) 0)"#), r#""a ;)\" b" (f #\))"#);
        assert_eq!(arguments(") (more)"), "");
    }
}
