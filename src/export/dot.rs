//! Graphs for Graphviz: the dependencies of a session's lines, and a formula's tree with its edge variables.

use super::outline::{Outline, OutlineItem};
use crate::fingerprint::symbolic::Unknowns;
use crate::session::{Session, refuse_if_too_large};
use crate::signature::Head;
use crate::syntax::Diagnostic;
use crate::syntax::spelling::escape_controls;
use crate::terms::Term;

const LABEL_WIDTH: usize = 60;

/// Quotes the lines as one label. Graphviz reads backslashes and entities, and limits the length of one string.
fn label(lines: &[&str]) -> String {
    let mut pieces = Vec::new();
    for line in lines {
        let mut piece = String::new();
        for c in escape_controls(line).chars() {
            piece.push(c);
            let width = if c == ' ' { LABEL_WIDTH } else { 4 * LABEL_WIDTH };
            if piece.len() >= width {
                pieces.push(std::mem::take(&mut piece));
            }
        }
        if !piece.is_empty() {
            pieces.push(piece);
        }
    }
    let escape =
        |piece: &String| piece.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;").replace('\n', " ");
    format!("\"{}\"", pieces.iter().map(escape).collect::<Vec<_>>().join("\\n\" + \""))
}

/// Draws which lines cite which, with a cluster for each proof, or only for the theorem that `only` names.
pub fn dependencies(session: &mut Session, outline: &Outline, only: Option<&str>) -> Result<String, Diagnostic> {
    outline.check_sizes(session)?;
    let mut graph = String::from("digraph proofs {\n  node [shape=box, style=rounded];\n");
    let items: Vec<&OutlineItem> = outline
        .items
        .iter()
        .filter(|item| matches!(item, OutlineItem::Goal(..) | OutlineItem::Line(_) | OutlineItem::Proved(..)))
        .collect();
    let proofs = items.chunk_by(|before, after| {
        !matches!(before, OutlineItem::Proved(..)) && !matches!(after, OutlineItem::Goal(..))
    });
    let mut names = Vec::new();
    for (index, proof) in proofs.enumerate() {
        let name = if let Some(OutlineItem::Proved(name, _)) = proof.last() { &**name } else { "" };
        names.push(name);
        if only.is_some_and(|only| only != name) {
            continue;
        }
        graph += &format!("  subgraph cluster_{index} {{\n    label={};\n", label(&[name]));
        for item in proof {
            let OutlineItem::Line(line) = item else { continue };
            let formula = format!("{}. {}", line.number, session.language().show_up_to(line.formula, f64::INFINITY));
            let style = if line.rests_on.contains(&line.number) { ", style=\"rounded,dashed\"" } else { "" };
            graph += &format!("    p{index}_{} [label={}{style}];\n", line.number, label(&[&formula, &line.rule]));
            for cited in &line.cites {
                graph += &format!("    p{index}_{cited} -> p{index}_{};\n", line.number);
            }
        }
        graph += "  }\n";
    }
    if let Some(only) = only
        && !names.contains(&only)
    {
        let error = Diagnostic::unreadable(format!("this session proves no theorem `{only}`"));
        return Err(error.suggest(only, names, "leave `--theorem` out to draw them all"));
    }
    Ok(graph + "}\n")
}

pub fn tree(session: &mut Session, formula: Term) -> Result<String, Diagnostic> {
    refuse_if_too_large(session, formula)?;
    let language = session.language();
    let mut unknowns = Unknowns::default();
    let mut graph =
        String::from("digraph tree {\n  ordering=out;\n  node [shape=ellipse];\n  edge [arrowhead=none];\n");
    let mut open = vec![(0, formula)];
    let mut nodes = 1;
    while let Some((node, term)) = open.pop() {
        let (head, args) = language.terms.view(term).map_err(|limit| language.explain_limit(limit))?;
        let names = unknowns.of(language.terms.signature(), head);
        let written = match head {
            Head::Var(var) => language.variable(var),
            Head::Symbol(symbol) => language.symbol(symbol),
            Head::Binder(symbol, var) => format!("{} {}", language.symbol(symbol), language.variable(var)),
        };
        graph +=
            &format!("  n{node} [label={}];\n", label(&[&written, names.own.map_or("", |own| unknowns.name(own))]));
        for (arg, edge) in args.into_iter().zip(names.edges) {
            graph += &format!("  n{node} -> n{nodes} [label={}];\n", label(&[&format!(" {}", unknowns.name(edge))]));
            open.push((nodes, arg));
            nodes += 1;
        }
    }
    Ok(graph + "}\n")
}
