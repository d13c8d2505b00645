//! The lines of a proof, as a table.

use unicode_width::UnicodeWidthStr;

use super::text::padded;
use super::{Text, Tone, verdict};
use crate::session::{Row, Session};
use crate::syntax::list;
use crate::terms::Print;

/// The widths of the label, the formula and the reason.
type Widths = [usize; 3];

/// Steps come one at a time, so their columns are guessed. Together they fit 80 columns.
const STEP_WIDTHS: Widths = [4, 38, 22];
/// One long entry runs past its column, and does not push all the others aside.
const WIDEST: Widths = [16, 70, 40];

/// One line of a proof, in words.
pub struct Cells {
    label: String,
    pub formula: String,
    reason: String,
    fingerprint: String,
    check: &'static str,
    rests_on: Vec<u64>,
}

/// Eight digits, or dashes for a fingerprint that is past a limit.
pub fn short_print(session: &mut Session, print: Print) -> String {
    session.language().terms.short_print(print).map_or_else(|_| "-".repeat(8), |digits| format!("{digits:08x}"))
}

impl Cells {
    pub fn of(session: &mut Session, index: usize) -> Self {
        let Row { number, name, line, reason, .. } = &session.proof().rows[index];
        let label = name.as_ref().map_or_else(|| format!("{number}."), |name| format!("{number} ({name})."));
        let mut rests_on = session.proof().rests_on(line);
        // A hypothesis rests on itself, and its reason already says so.
        rests_on.retain(|hypothesis| hypothesis != number);
        let (print, reason) = (line.print(), reason.clone());
        let (formula, fingerprint) = (session.language().show(print.formula()), short_print(session, print));
        Self { label, formula, reason, fingerprint, check: verdict::tick(session), rests_on }
    }

    fn widths(&self) -> Widths {
        [&self.label, &self.formula, &self.reason].map(|cell| cell.width())
    }

    fn text(&self, [label, formula, reason]: Widths) -> Text {
        // An entry that overflows takes its room from the next column.
        let formula = formula.saturating_sub(self.label.width().saturating_sub(label));
        let reason = reason.saturating_sub(self.formula.width().saturating_sub(formula));
        let text = Text::of(Tone::Name, format!("{:>label$} ", self.label))
            .and(Tone::Strong, padded(&self.formula, formula))
            .and(Tone::Plain, format!("  {}  ", padded(&self.reason, reason)))
            .and(Tone::Faint, &self.fingerprint)
            .and(Tone::Good, format!(" {}", self.check));
        if self.rests_on.is_empty() {
            return text;
        }
        text.and(Tone::Caution, format!("  rests on {}", list(self.rests_on.iter().map(u64::to_string), "and")))
    }

    pub fn as_step(&self) -> Text {
        self.text(STEP_WIDTHS)
    }
}

/// All the lines so far, in columns that are as wide as they need.
pub fn table(session: &mut Session) -> Text {
    let rows: Vec<Cells> = (0..session.proof().rows.len()).map(|index| Cells::of(session, index)).collect();
    let width = |column: usize| {
        rows.iter().map(|row| row.widths()[column]).filter(|&width| width <= WIDEST[column]).max().unwrap_or(0)
    };
    let widths = [width(0).max(STEP_WIDTHS[0]), width(1), width(2)];
    rows.iter().map(|row| row.text(widths)).collect()
}
