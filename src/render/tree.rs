//! `tree`: a formula with the paper's variable at each node and on each edge.

use unicode_width::UnicodeWidthStr;

use super::{Text, Tone, layout};
use crate::fingerprint::symbolic::Unknowns;
use crate::signature::Head;
use crate::support::limits::Limit;
use crate::syntax::{Diagnostic, Language};
use crate::terms::{Term, Terms};

const MOST_NODES: usize = 300;
const MOST_LEVELS: usize = 16;
/// The columns that a node needs to the right of its parent, even if it is cut off.
const ROOM_FOR_A_NODE: usize = 28;

pub fn draw(mut language: Language, formula: Term) -> Result<Text, Diagnostic> {
    let title = layout::paragraph(0, Tone::Strong, &language.show(formula));
    let legend = "A node adds A(its variable), and an edge multiplies what hangs from it by A(its variable).";
    let mut drawing = Drawing { language, unknowns: Unknowns::default(), width: layout::width() };
    let tree = levels_that_fit(drawing.language.terms, formula)
        .and_then(|levels| drawing.node(formula, Text::default(), "", levels))
        .map_err(|limit| drawing.language.explain(&limit.into()))?;
    Ok(title.then(tree).then(layout::paragraph(0, Tone::Faint, legend)))
}

/// Whole levels are drawn or left out, so that a huge first argument does not hide the second.
fn levels_that_fit(terms: &mut Terms, root: Term) -> Result<usize, Limit> {
    let mut level = vec![root];
    let mut nodes = 1;
    for depth in 0..MOST_LEVELS {
        let mut below = Vec::new();
        for term in level {
            below.extend(terms.view(term)?.1);
        }
        nodes += below.len();
        if nodes > MOST_NODES {
            return Ok(depth);
        }
        level = below;
    }
    Ok(MOST_LEVELS)
}

pub fn head_name(language: &Language, head: Head) -> String {
    match head {
        Head::Var(var) => language.variable(var),
        Head::Symbol(symbol) => language.symbol(symbol),
        Head::Binder(symbol, var) => {
            let binder = language.symbol(symbol);
            format!("{binder}{}{}", if binder.is_ascii() { " " } else { "" }, language.variable(var))
        }
    }
}

struct Drawing<'a> {
    language: Language<'a>,
    unknowns: Unknowns,
    width: usize,
}

impl Drawing<'_> {
    /// `lead` stands before the node, and `indent` before the edges that leave it.
    fn node(&mut self, term: Term, lead: Text, indent: &str, levels: usize) -> Result<Text, Limit> {
        let (head, args) = self.language.terms.view(term)?;
        let unknowns = self.unknowns.of(self.language.terms.signature(), head);
        let mut text = lead.and(Tone::Strong, head_name(&self.language, head));
        if let Some(own) = unknowns.own {
            text = text.and(Tone::Name, format!("  {}", self.unknowns.name(own)));
        }
        if !args.is_empty() && (levels == 0 || indent.width() + ROOM_FOR_A_NODE > self.width) {
            let cut = format!("  {} {}", self.language.glyph("…", "..."), self.language.size(term));
            return Ok(text.and(Tone::Faint, cut));
        }
        let dash = self.language.glyph("─", "-");
        for (place, (&arg, edge)) in args.iter().zip(unknowns.edges).enumerate() {
            let is_last = place + 1 == args.len();
            let corner = if is_last { self.language.glyph("└", "`") } else { self.language.glyph("├", "+") };
            let stem = if is_last { " " } else { self.language.glyph("│", "|") };
            let edge = self.language.respell(self.unknowns.name(edge));
            let below = format!("{indent}{stem}{}", " ".repeat(edge.width() + 3));
            let lead = Text::of(Tone::Faint, format!("{indent}{corner}{dash}")).and(Tone::Name, edge);
            text.push(self.node(arg, lead.and(Tone::Faint, format!("{dash} ")), &below, levels - 1)?);
        }
        Ok(text)
    }
}
