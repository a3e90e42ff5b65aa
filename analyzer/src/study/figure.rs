//! The paper's Figure 9 as an SVG, with our bars beside the published ones.

use super::headline::{Bar, Headline};
use super::measurement::View;

const WIDTH: f64 = 840.0;
const MARGIN: f64 = 24.0;
/// Where 0% is.
const AXIS: f64 = 150.0;
const PIXELS_PER_PERCENT: f64 = 4.6;
const PLOT_TOP: f64 = 104.0;
const HEADING_HEIGHT: f64 = 30.0;
const BAR_HEIGHT: f64 = 18.0;
const BAR_PITCH: f64 = 24.0;
const PLAIN_COLUMN: f64 = 668.0;
const ANNOTATED_COLUMN: f64 = 746.0;
const ACCESSES_COLUMN: f64 = WIDTH - MARGIN;

const MUTED: &str = r##"fill="#57606a""##;
const RIGHT_ALIGNED: &str = r#"text-anchor="end""#;

/// For the plain revision, and for what the annotated one adds.
fn colours(view: Option<View>) -> (&'static str, &'static str) {
    match view {
        None => ("#6e7781", "#c9ced4"),
        Some(View::Paper) => ("#c96a00", "#f3cd9f"),
        Some(_) => ("#0b62b8", "#a9cdf0"),
    }
}

pub(super) fn render(headlines: &[Headline]) -> String {
    let heights = headlines.iter().map(|it| HEADING_HEIGHT + BAR_PITCH * it.bars.len() as f64);
    let bottom = PLOT_TOP + heights.sum::<f64>();
    let height = bottom + 40.0;
    let title = "Vector accesses proved in bounds";

    let mut svg = Drawing(vec![
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" role="img" font-family="Helvetica, Arial, sans-serif" font-size="13" fill="#1f2328">"##
        ),
        format!("<title>{title}</title>"),
        // Its own background keeps it readable on a dark page.
        format!(r##"<rect width="{WIDTH}" height="{height}" rx="8" fill="#ffffff"/>"##),
    ]);
    svg.text(MARGIN, 34.0, r#"font-size="17" font-weight="bold""#, title);
    svg.text(MARGIN, 54.0, MUTED, "Counted as the paper counts: plain vectors in typed modules.");
    svg.legend(72.0);
    svg.axis(bottom);
    let mut y = PLOT_TOP;
    for Headline { corpus, bars } in headlines {
        svg.text(MARGIN, y + 22.0, r#"font-size="14" font-weight="bold""#, corpus);
        y += HEADING_HEIGHT;
        for bar in bars {
            svg.bar(bar, y);
            y += BAR_PITCH;
        }
    }
    svg.0.join("\n") + "\n</svg>\n"
}

struct Drawing(Vec<String>);

impl Drawing {
    /// The text needs no escapes: a corpus's name holds no markup.
    fn text(&mut self, x: f64, y: f64, attributes: &str, text: &str) {
        self.0.push(format!(r#"<text x="{x:.1}" y="{y:.1}" {attributes}>{text}</text>"#));
    }

    fn rectangle(&mut self, x: f64, y: f64, width: f64, height: f64, fill: &str) {
        self.0.push(format!(
            r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" fill="{fill}"/>"#
        ));
    }

    fn legend(&mut self, y: f64) {
        let (dark, light) = colours(None);
        let keys =
            [(0.0, dark, "with no change"), (140.0, light, "with annotations and modifications")];
        for (offset, colour, meaning) in keys {
            self.rectangle(MARGIN + offset, y, 13.0, 13.0, colour);
            self.text(MARGIN + offset + 19.0, y + 11.0, MUTED, meaning);
        }
    }

    fn axis(&mut self, bottom: f64) {
        for percent in (0..=100).step_by(20) {
            let x = AXIS + f64::from(percent) * PIXELS_PER_PERCENT;
            self.rectangle(x - 0.5, PLOT_TOP + 16.0, 1.0, bottom - PLOT_TOP - 12.0, "#e1e4e8");
            let centred = format!(r#"{MUTED} text-anchor="middle""#);
            self.text(x, bottom + 20.0, &centred, &format!("{percent}%"));
        }
        let headings = [
            (PLAIN_COLUMN, "no change"),
            (ANNOTATED_COLUMN, "annotated"),
            (ACCESSES_COLUMN, "accesses"),
        ];
        for (x, heading) in headings {
            let attributes = format!(r#"{MUTED} {RIGHT_ALIGNED} font-size="12""#);
            self.text(x, PLOT_TOP + 8.0, &attributes, heading);
        }
    }

    fn bar(&mut self, bar: &Bar, y: f64) {
        let (dark, light) = colours(bar.view);
        for (percent, colour) in [(bar.annotated, light), (bar.plain, dark)] {
            if let Some(percent) = percent {
                self.rectangle(AXIS, y, percent * PIXELS_PER_PERCENT, BAR_HEIGHT, colour);
            }
        }
        let percent = |value: Option<f64>| value.map(|value| format!("{value:.0}%"));
        let texts = [
            (AXIS - 10.0, Some(bar.label())),
            (PLAIN_COLUMN, percent(bar.plain)),
            (ANNOTATED_COLUMN, percent(bar.annotated)),
            (ACCESSES_COLUMN, bar.accesses.map(|count| count.to_string())),
        ];
        for (x, text) in texts {
            self.text(x, y + 13.5, RIGHT_ALIGNED, text.as_deref().unwrap_or("–"));
        }
    }
}
