//! Finding the comments that hold declarations, and the name that each is written above.

use super::MARKER;
use crate::policy::allowance;
use fencepost_expander::{FileId, Form, layout};

pub struct Comment {
    pub start: u32,
    /// What follows the marker, over as many comment lines as its brackets take.
    pub text: String,
    /// The name in the form below, and where that form starts.
    pub subject: Option<(String, u32)>,
}

pub fn find(source: &str, file: FileId) -> Vec<Comment> {
    if !source.contains(MARKER) {
        return Vec::new();
    }
    let mut offset = 0;
    let lines = source.split_inclusive('\n').map(|line| {
        offset += line.len();
        ((offset - line.trim_start().len()) as u32, line.trim())
    });
    let (mut comments, mut waiting, mut open) = (Vec::<Comment>::new(), 0, 0);
    for (start, line) in lines.filter(|line| !line.1.is_empty()) {
        if !line.starts_with(';') {
            for comment in &mut comments[waiting..] {
                comment.subject = defined_name(&source[start as usize..]).map(|it| (it, start));
            }
            (waiting, open) = (comments.len(), 0);
            continue;
        }
        let words = line.trim_start_matches(';').trim_start();
        if let Some(text) = words.strip_prefix(MARKER) {
            if allowance::arguments(text).is_some() {
                continue;
            }
            comments.push(Comment { start, text: text.to_owned(), subject: None });
            open = open_brackets(text);
        } else if let Some(unfinished) = comments.last_mut().filter(|_| open > 0) {
            unfinished.text.extend([" ", words]);
            open += open_brackets(words);
        }
    }
    // What looks like a definition may be inside a string or a block comment.
    let forms = layout(source, file).map(|layout| layout.body).unwrap_or_default();
    for comment in &mut comments {
        comment.subject.take_if(|subject| !has_form_at(&forms, subject.1));
    }
    comments
}

fn has_form_at(forms: &[Form], start: u32) -> bool {
    let mut around = forms.iter().filter(|form| (form.span.start..form.span.end).contains(&start));
    around.any(|form| form.span.start == start || has_form_at(&form.items, start))
}

fn open_brackets(text: &str) -> isize {
    text.matches(['(', '[']).count() as isize - text.matches([')', ']']).count() as isize
}

/// The `f` of `(define (f ...`, `(define f ...` or `(: f ...`.
fn defined_name(code: &str) -> Option<String> {
    let separates = |c: char| c.is_whitespace() || "()[]".contains(c);
    let mut words = code.strip_prefix(['(', '['])?.split(separates).filter(|it| !it.is_empty());
    let head = words.next()?;
    ([":", "struct", "struct:"].contains(&head) || head.starts_with("define"))
        .then(|| words.next().map(str::to_owned))?
}
