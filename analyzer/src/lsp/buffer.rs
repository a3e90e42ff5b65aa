//! The text of an open document, and its places as the checker and as the protocol count them.

use super::protocol::{ContentChange, Position, Range};
use crate::Row;

const BYTE_ORDER_MARK: char = '\u{feff}';

#[derive(Clone)]
pub struct Buffer {
    text: String,
    /// The bytes of each line, without its ending. There is at least one.
    lines: Vec<std::ops::Range<usize>>,
}

impl Buffer {
    pub fn new(text: String) -> Self {
        let (mut lines, mut start) = (Vec::new(), 0);
        while let Some(length) = text[start..].find(['\n', '\r']) {
            lines.push(start..start + length);
            start += length + if text[start + length..].starts_with("\r\n") { 2 } else { 1 };
        }
        lines.push(start..text.len());
        Self { text, lines }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn apply(&mut self, change: ContentChange) {
        let Some(range) = change.range else { return *self = Self::new(change.text) };
        let [start, end] = [range.start, range.end].map(|it| self.offset(it));
        *self =
            Self::new([&self.text[..start], &change.text, &self.text[end.max(start)..]].concat());
    }

    /// From 0. Past the end, every line is empty.
    pub fn line(&self, index: u32) -> &str {
        self.lines.get(index as usize).map_or("", |line| &self.text[line.clone()])
    }

    /// New lines end as the first one does.
    pub fn line_ending(&self) -> &str {
        self.lines.get(1).map_or("\n", |second| &self.text[self.lines[0].end..second.start])
    }

    fn offset(&self, position: Position) -> usize {
        let Some(line) = self.lines.get(position.line as usize) else { return self.text.len() };
        let mut units = 0;
        let is_past = |(_, character): &(usize, char)| {
            units += character.len_utf16();
            units > position.character as usize
        };
        let found = self.text[line.clone()].char_indices().find(is_past);
        found.map_or(line.end, |(at, _)| line.start + at)
    }

    pub fn position(&self, place: crate::Position) -> Position {
        let line = place.line.saturating_sub(1);
        let text = self.line(line);
        // The checker does not count a byte-order mark.
        let mark = usize::from(line == 0 && text.starts_with(BYTE_ORDER_MARK));
        let before = text.chars().take(place.column.saturating_sub(1) as usize + mark);
        Position { line, character: before.map(char::len_utf16).sum::<usize>() as u32 }
    }

    /// The operator's name.
    pub fn range_of(&self, row: &Row) -> Range {
        let at = |column| self.position(crate::Position { line: row.line, column });
        Range { start: at(row.column), end: at(row.column + row.width) }
    }

    /// From a place to the next space.
    pub fn word_at(&self, place: crate::Position) -> Range {
        let start = self.position(place);
        let word = self.text[self.offset(start)..].chars().take_while(|it| !it.is_whitespace());
        let width = word.map(char::len_utf16).sum::<usize>() as u32;
        Range { start, end: Position { character: start.character + width, ..start } }
    }

    /// Says where each line of `older` is now, if it is above or below all that has changed.
    pub fn lines_kept_from(&self, older: &Self) -> impl Fn(u32) -> Option<u32> + use<> {
        let (before, after) = (older.lines.len() as u32, self.lines.len() as u32);
        let shared = before.min(after);
        let above = (0..shared).take_while(|&it| older.line(it) == self.line(it)).count() as u32;
        let from_end = |&it: &u32| older.line(before - it) == self.line(after - it);
        let below = (1..=shared - above).take_while(from_end).count() as u32;
        move |line| match line {
            _ if line < above => Some(line),
            _ => (line >= before - below).then(|| line + after - before),
        }
    }
}
