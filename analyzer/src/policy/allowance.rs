//! `; fencepost: allow (reason)` comments, which silence the rows of one line and prove nothing.

use crate::configuration::spelling;
use crate::declarations::MARKER;
use crate::{Diagnostic, Reason, Row, Severity, Verdict};
use fencepost_expander::{FileId, Form, SourceFile, layout};
use std::ops::Range;

const KEYWORD: &str = "allow";
/// A word that is this few edits from a reason's name is taken for a slip.
const MOST_SLIPS: usize = 2;

struct Allowance<'a> {
    /// The reasons or verdicts that it is limited to. Empty if its parentheses hold prose.
    names: Vec<&'a str>,
    /// What the user wrote in the parentheses and after them.
    words: String,
}

/// What follows `allow`, if that is the first word after a comment's marker.
pub(crate) fn arguments(after_marker: &str) -> Option<&str> {
    let rest = after_marker.trim_start().strip_prefix(KEYWORD)?;
    (!rest.starts_with(char::is_alphanumeric)).then(|| rest.trim())
}

/// Marks the rows that comments allow. Returns a warning for each comment that allows nothing.
/// `rows` are sorted by file and line.
pub(crate) fn apply<'a>(
    files: impl IntoIterator<Item = &'a SourceFile>,
    rows: &mut [Row],
) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for file in files.into_iter().filter(|it| it.requested && it.text.contains(MARKER)) {
        for comment in line_comments(&file.text) {
            let words = file.text[comment.clone()].trim_start_matches(';').trim_start();
            let Some(text) = words.strip_prefix(MARKER).and_then(arguments) else { continue };
            let position = file.position(comment.start as u32);
            let place = (file.path.as_os_str(), position.line + lines_to_code(&file.text, comment));
            let start = rows.partition_point(|row| (row.file.as_os_str(), row.line) < place);
            let end = rows.partition_point(|row| (row.file.as_os_str(), row.line) <= place);
            if let Err(message) =
                Allowance::parse(text).and_then(|it| it.mark(&mut rows[start..end]))
            {
                let (path, position) = (file.path.clone(), Some(position));
                warnings.push(Diagnostic { path, position, severity: Severity::Warning, message });
            }
        }
    }
    warnings
}

impl<'a> Allowance<'a> {
    fn parse(text: &'a str) -> Result<Self, String> {
        let (inside, after) = parenthesised(text).filter(|it| !it.0.is_empty()).ok_or(
            "this `allow` is ignored: it needs a reason in parentheses, as in \
             `; fencepost: allow (the caller tests i)`",
        )?;
        let mut names: Vec<&str> = inside.split([',', ' ']).filter(|it| !it.is_empty()).collect();
        let nearest = |name| spelling::nearest(name, known_names()).unwrap_or((usize::MAX, ""));
        if names.iter().any(|name| nearest(name).0 > MOST_SLIPS) {
            names.clear();
        }
        if let Some(slip) = names.iter().find(|name| known_names().all(|it| it != **name)) {
            let meant = nearest(slip).1;
            return Err(format!("this `allow` is ignored: for `{slip}`, did you mean `{meant}`?"));
        }
        let after = after.trim_start_matches([':', '-', ' ']);
        let words = if after.is_empty() { inside.to_owned() } else { format!("{inside}: {after}") };
        Ok(Self { names, words })
    }

    fn mark(&self, line: &mut [Row]) -> Result<(), String> {
        let covers = |row: &Row| {
            let is_named = |name: &&str| [row.reason.name(), row.verdict.name()].contains(name);
            row.verdict != Verdict::Proved
                && (self.names.is_empty() || self.names.iter().any(is_named))
        };
        if line.iter().any(covers) {
            let covered = line.iter_mut().filter(|row| covers(row));
            covered.for_each(|row| row.allowed = Some(self.words.clone()));
            return Ok(());
        }
        let why = match line.iter().max_by_key(|row| row.verdict) {
            None => "its line has no access".to_owned(),
            Some(row) if row.verdict == Verdict::Proved => format!("line {} is proved", row.line),
            Some(row) => format!("the reason on line {} is `{}`", row.line, row.reason.name()),
        };
        Err(format!("this `allow` is unused: {why}"))
    }
}

/// The names of the verdicts and reasons that a row can have when it is not proved.
fn known_names() -> impl Iterator<Item = &'static str> {
    let reasons = Reason::ALL.iter().filter(|it| it.verdict() != Verdict::Proved);
    let verdicts = Verdict::ALL.into_iter().filter(|it| *it != Verdict::Proved);
    reasons.map(|it| it.name()).chain(verdicts.map(Verdict::name))
}

/// What is inside the parentheses that `text` opens with, and what follows them.
fn parenthesised(text: &str) -> Option<(&str, &str)> {
    let (text, mut depth) = (text.strip_prefix('(')?, 1);
    let closes = |(_, character): &(usize, char)| {
        depth += i32::from(*character == '(') - i32::from(*character == ')');
        depth == 0
    };
    let (end, _) = text.char_indices().find(closes)?;
    Some((text[..end].trim(), text[end + 1..].trim()))
}

/// 0 for a comment after code. For one on its own, how far below it the next code is.
fn lines_to_code(text: &str, comment: Range<usize>) -> u32 {
    let line_start = text[..comment.start].rfind('\n').map_or(0, |at| at + 1);
    let is_code = |line: &str| line.trim_start().starts_with(|first| first != ';');
    text[line_start..].lines().take_while(|line| !is_code(line)).count() as u32
}

/// Each `;` comment. What is inside a string, a name or a block comment is not one.
fn line_comments(text: &str) -> Vec<Range<usize>> {
    let mut atoms = Vec::new();
    layout(text, FileId(0)).iter().for_each(|it| collect_atoms(&it.body, &mut atoms));
    atoms.sort_by_key(|atom| atom.start);
    let mut atoms = atoms.into_iter().peekable();
    let (mut comments, mut at, mut depth) = (Vec::new(), 0, 0);
    while at < text.len() {
        if let Some(atom) = atoms.next_if(|atom| atom.start <= at) {
            (at, depth) = (at.max(atom.end), 0);
            continue;
        }
        match &text.as_bytes()[at..] {
            [b'#', b'|', ..] => (at, depth) = (at + 2, depth + 1),
            [b'|', b'#', ..] if depth > 0 => (at, depth) = (at + 2, depth - 1),
            [b'#', b';', ..] => at += 2,
            [b';', ..] if depth == 0 => {
                let end = text[at..].find('\n').map_or(text.len(), |length| at + length);
                comments.push(at..end);
                at = end;
            }
            _ => at += 1,
        }
    }
    comments
}

fn collect_atoms(forms: &[Form], atoms: &mut Vec<Range<usize>>) {
    for form in forms {
        if form.items.is_empty() {
            atoms.push(form.span.start as usize..form.span.end as usize);
        }
        collect_atoms(&form.items, atoms);
    }
}
