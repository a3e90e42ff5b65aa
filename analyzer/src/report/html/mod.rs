//! One page that works offline. The template draws the totals, and escapes what it is given. The
//! scripts draw the rest from `data`, as text nodes and never as markup.

mod data;

use super::notices;
use super::printable::{printable, printable_path};
use super::summary::{MOST_SUGGESTIONS, Tally, acceptances, meaning, totals};
use crate::evidence::Evidence;
use crate::policy::Review;
use crate::{Reason, Suggestion, Verdict};
use askama::Template;
use std::io::{self, Write};

const STYLE: &str = concat!(
    include_str!("../../../templates/overview.css"),
    include_str!("../../../templates/explorer.css")
);
const SCRIPT: &str = concat!(
    include_str!("../../../templates/model.js"),
    include_str!("../../../templates/tree.js"),
    include_str!("../../../templates/list.js"),
    include_str!("../../../templates/source.js"),
    include_str!("../../../templates/explanation.js"),
    include_str!("../../../templates/controls.js"),
);
/// How many reasons a verdict shows before the rest are folded away.
const UNFOLDED_REASONS: usize = 5;

#[derive(Template)]
#[template(path = "page.html")]
struct Page<'a> {
    title: &'a str,
    totals: Vec<String>,
    tally: Tally,
    percent_proved: Option<f64>,
    verdicts: [VerdictSummary; 4],
    suggestions: Vec<&'a Suggestion>,
    notices: Vec<String>,
    /// The totals then leave something out, so the notices start unfolded.
    has_unreadable: bool,
    /// Whether a comment or a baseline could make a filter by status useful.
    has_acceptances: bool,
    data: data::Data<'a>,
}

struct VerdictSummary {
    name: &'static str,
    meaning: &'static str,
    count: usize,
    percent: f64,
    reasons: Vec<ReasonSummary>,
}

struct ReasonSummary {
    reason: Reason,
    count: usize,
    /// Its bar, as a percentage of the longest.
    length: usize,
}

pub(super) fn write(
    review: Review<'_>,
    evidence: &Evidence,
    title: &str,
    out: &mut dyn Write,
) -> io::Result<()> {
    let tally = Tally::of(&review.report.rows);
    let reasons = Verdict::ALL.into_iter().flat_map(|verdict| tally.reasons(verdict));
    let commonest = reasons.map(|(_, count)| count).max().unwrap_or(1);
    let bar = |(reason, count)| ReasonSummary { reason, count, length: 100 * count / commonest };
    let summary = |verdict: Verdict| VerdictSummary {
        name: verdict.name(),
        meaning: meaning(verdict),
        count: tally.count(verdict),
        percent: tally.percent(verdict).unwrap_or_default(),
        reasons: tally.reasons(verdict).into_iter().map(bar).collect(),
    };
    let (acceptances, notices) = (acceptances(review), notices::of_report(review.report));
    let page = Page {
        title,
        has_acceptances: !acceptances.is_empty(),
        totals: [totals(review.report)].into_iter().chain(acceptances).collect(),
        percent_proved: tally.percent(Verdict::Proved),
        verdicts: Verdict::ALL.map(summary),
        notices: notices.iter().map(|it| anstream::adapter::strip_str(it).to_string()).collect(),
        suggestions: review.report.suggestions.iter().take(MOST_SUGGESTIONS).collect(),
        has_unreadable: !review.report.unreadable.is_empty(),
        data: data::Data::of(review, evidence),
        tally,
    };
    page.write_into(out)
}
