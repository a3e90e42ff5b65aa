//! The figures of the paper's Figure 9, published and measured, and their table for the terminal.

use super::measurement::{Measurement, View};
use super::subject::Revision;
use crate::Verdict;
use std::io::{self, Write};

pub(crate) struct Headline<'a> {
    pub corpus: &'a str,
    pub bars: Vec<Bar>,
}

pub(crate) struct Bar {
    /// `None` for the published figures.
    pub view: Option<View>,
    pub accesses: Option<usize>,
    /// The percentage proved in the plain revision.
    pub plain: Option<f64>,
    pub annotated: Option<f64>,
}

impl Bar {
    pub fn label(&self) -> String {
        self.view.map_or("published".into(), |view| format!("{} profile", view.profile().name()))
    }
}

pub(crate) fn headlines<'a>(measurements: &'a [Measurement]) -> Vec<Headline<'a>> {
    let corpora = measurements.chunk_by(|a, b| a.subject.corpus.name == b.subject.corpus.name);
    corpora.map(headline).collect()
}

fn headline<'a>(revisions: &'a [Measurement]) -> Headline<'a> {
    let corpus = revisions[0].subject.corpus;
    let published = corpus.published.proved_percent.map(|plain| Bar {
        view: None,
        accesses: corpus.published.accesses,
        plain: Some(plain),
        annotated: corpus.published.annotated_percent,
    });
    let measured = |view| {
        let [plain, annotated] = [Revision::Plain, Revision::Annotated].map(|revision| {
            revisions.iter().find(|it| it.subject.revision == revision).map(|it| it.tally(view))
        });
        Bar {
            view: Some(view),
            accesses: plain.as_ref().map(|tally| tally.total()),
            plain: plain.and_then(|tally| tally.percent(Verdict::Proved)),
            annotated: annotated.and_then(|tally| tally.percent(Verdict::Proved)),
        }
    };
    let bars = published.into_iter().chain(View::COMPARABLE.map(measured)).collect();
    Headline { corpus: &corpus.name, bars }
}

pub(crate) fn write(headlines: &[Headline], out: &mut dyn Write) -> io::Result<()> {
    let width = headlines.iter().map(|it| it.corpus.chars().count()).fold(6, usize::max);
    let mut line = |[corpus, label, accesses, plain, annotated]: [&str; 5]| {
        writeln!(out, "{corpus:width$}  {label:13}  {accesses:>8}  {plain:>6}  {annotated:>16}")
    };
    line(["corpus", "figures", "accesses", "proved", "proved annotated"])?;
    let percent = |value: Option<f64>| value.map_or("-".into(), |value| format!("{value:.1}%"));
    for Headline { corpus, bars } in headlines {
        for bar in bars {
            let accesses = bar.accesses.map_or("-".into(), |count| count.to_string());
            line([corpus, &bar.label(), &accesses, &percent(bar.plain), &percent(bar.annotated)])?;
        }
    }
    Ok(())
}
