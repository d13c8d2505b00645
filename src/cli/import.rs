//! `import`: turns condensed-detachment proofs into a session, or only checks them.

use std::path::Path;

use super::progress::Progress;
use crate::import::{self, Event, Input, Verdict};
use crate::render::{Console, Text, Tone};
use crate::session::Settings;
use crate::signature::Style;
use crate::syntax::{Diagnostic, plural};

pub fn run(path: &Path, console: &mut dyn Console) -> Result<(), Diagnostic> {
    let imported = import::import(Input::open(path)?)?;
    console.print(&Text::plain(imported.session.trim_end()));
    for error in &imported.errors {
        console.report(error);
    }
    Ok(())
}

/// Checks the proofs and writes no session.
pub fn check(settings: Settings, path: &Path, console: &mut dyn Console) -> Result<(), Diagnostic> {
    let input = Input::open(path)?;
    let progress = Progress::new(|| input.size);
    progress.set_file(path.display());
    let verdict = import::check(input, settings.style, &mut |event| match event {
        Event::Checked(bytes) => progress.advance(bytes),
        Event::Failed(error) => progress.above(console).report(&error),
    })?;
    drop(progress);
    console.print(&verdict_line(&verdict, path, settings.style));
    Ok(())
}

fn verdict_line(verdict: &Verdict, path: &Path, style: Style) -> Text {
    let glyph = |unicode, ascii| if style == Style::Ascii { ascii } else { unicode };
    let file = path.display();
    let proofs = format!("{} in {}", plural(verdict.proofs, "proof"), verdict.theory);
    let line = match verdict.failed {
        0 => Text::of(Tone::Good, glyph("✓", "ok")).and(Tone::Plain, format!(" {file}: {proofs}, checked exactly")),
        failed => {
            Text::of(Tone::Bad, glyph("✗", "not ok")).and(Tone::Plain, format!(" {file}: {proofs}, {failed} failed"))
        }
    };
    match verdict.axioms.as_slice() {
        [] => line,
        [axiom] => line.and(Tone::Caution, format!("; rests on the declared axiom {axiom}")),
        axioms => line.and(Tone::Caution, format!("; rests on the declared axioms {}", axioms.join(", "))),
    }
}
