//! Graphs for Graphviz: the dependencies of a session's lines, and a formula's tree with its edge variables.

use super::outline::{Entry, Outline};
use crate::fingerprint::symbolic::Unknowns;
use crate::session::{Session, refuse_if_too_large};
use crate::signature::Head;
use crate::syntax::Diagnostic;
use crate::syntax::spelling::escape_controls;
use crate::terms::Term;

const LABEL_WIDTH: usize = 60;

/// A label of these lines. Graphviz reads backslashes and entities, and limits the length of one string.
fn label(lines: &[&str]) -> String {
    let mut pieces = Vec::new();
    for line in lines {
        let mut piece = String::new();
        for c in escape_controls(line).chars() {
            piece.push(c);
            if piece.len() >= if c == ' ' { LABEL_WIDTH } else { 4 * LABEL_WIDTH } {
                pieces.push(std::mem::take(&mut piece));
            }
        }
        pieces.extend((!piece.is_empty()).then_some(piece));
    }
    let escape =
        |piece: &String| piece.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;").replace('\n', " ");
    format!("\"{}\"", pieces.iter().map(escape).collect::<Vec<_>>().join("\\n\" + \""))
}

/// One cluster for each proof, or for the one that is named.
pub fn dependencies(session: &mut Session, outline: &Outline, only: Option<&str>) -> Result<String, Diagnostic> {
    outline.check_sizes(session)?;
    let mut graph = String::from("digraph proofs {\n  node [shape=box, style=rounded];\n");
    let entries: Vec<&Entry> = outline
        .entries
        .iter()
        .filter(|entry| matches!(entry, Entry::Goal(_) | Entry::Line(_) | Entry::Proved(..)))
        .collect();
    let proofs =
        entries.chunk_by(|before, after| !matches!(before, Entry::Proved(..)) && !matches!(after, Entry::Goal(_)));
    let mut names = Vec::new();
    for (index, proof) in proofs.enumerate() {
        let name = if let Some(Entry::Proved(name, _)) = proof.last() { &**name } else { "" };
        names.push(name);
        if only.is_some_and(|only| only != name) {
            continue;
        }
        graph += &format!("  subgraph cluster_{index} {{\n    label={};\n", label(&[name]));
        for line in proof.iter().filter_map(|entry| if let Entry::Line(line) = entry { Some(line) } else { None }) {
            let formula = format!("{}. {}", line.number, session.language().show_up_to(line.formula, f64::INFINITY));
            let style = if line.rests_on.contains(&line.number) { ", style=\"rounded,dashed\"" } else { "" };
            graph += &format!("    p{index}_{} [label={}{style}];\n", line.number, label(&[&formula, &line.rule]));
            line.cites
                .iter()
                .for_each(|cited| graph += &format!("    p{index}_{cited} -> p{index}_{};\n", line.number));
        }
        graph += "  }\n";
    }
    match only.filter(|only| !names.contains(only)) {
        Some(only) => Err(Diagnostic::unreadable(format!("this session proves no theorem `{only}`")).suggest(
            only,
            names,
            "leave `--theorem` out to draw them all",
        )),
        None => Ok(graph + "}\n"),
    }
}

pub fn tree(session: &mut Session, formula: Term) -> Result<String, Diagnostic> {
    refuse_if_too_large(session, formula)?;
    let (language, mut unknowns) = (session.language(), Unknowns::default());
    let mut graph =
        String::from("digraph tree {\n  ordering=out;\n  node [shape=ellipse];\n  edge [arrowhead=none];\n");
    let (mut open, mut nodes) = (vec![(0, formula)], 1);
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
