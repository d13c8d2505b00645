//! Builds worlds, and learns a lemma wherever one cannot have the successor that it needs.

use std::collections::BTreeMap;

use super::Task;
use super::frames::{Axiom, Frame};
use crate::signature::SymbolId;
use crate::support::with_stack_room;
use crate::tactics::Failure;
use crate::tactics::auto::Kripke;
use crate::tactics::auto::graph::Node;
use crate::tactics::auto::kripke::close;
use crate::tactics::auto::sat::{Literal, Outcome, Sat};
use crate::tactics::auto::work::Work;

/// Something that a world asks of all its successors.
#[derive(Clone, Copy)]
pub struct Demand {
    pub there: Literal,
    /// What is so here, and by the axiom implies that `there` holds necessarily. With no axiom, it says just that.
    pub here: Literal,
    pub axiom: Option<Axiom>,
    /// The formula at which the axiom is taken.
    pub body: usize,
}

/// No successor can meet these demands and falsify the body of the box. So the box holds if they are made. With no
/// box, the lemma is that they are not all made.
pub struct Lemma {
    pub frame: usize,
    pub demands: Vec<Demand>,
    pub boxed: Option<usize>,
}

impl Lemma {
    pub fn clause(&self) -> Vec<Literal> {
        self.demands.iter().map(|demand| !demand.here).chain(self.boxed.map(Literal::positive)).collect()
    }
}

struct World {
    /// The values of the nodes that matter to what this world was asked for.
    values: Vec<Option<bool>>,
    /// Each successor, with the place of its frame.
    successors: Vec<(usize, usize)>,
}

pub struct Search<'a> {
    task: &'a Task,
    sat: Sat,
    global: Vec<usize>,
    /// For each frame, its boxes with their bodies.
    boxes: Vec<Vec<(usize, usize)>>,
    /// Some may still be waiting for their successors. A world depends only on those before it, and on its own.
    worlds: Vec<World>,
    pub lemmas: Vec<Lemma>,
}

impl<'a> Search<'a> {
    pub fn new(task: &'a Task) -> Self {
        let nodes = &task.graph.nodes;
        let mut sat = Sat::new(nodes.len());
        for clause in (0..nodes.len()).flat_map(|node| task.graph.clauses(node, |part| part)) {
            sat.add(clause);
        }
        let of_symbol = |symbol: SymbolId| {
            let own = |(node, shape): (usize, &Node)| {
                if let Node::Box(own, body) = *shape
                    && own == symbol
                {
                    Some((node, body))
                } else {
                    None
                }
            };
            nodes.iter().enumerate().filter_map(own).collect::<Vec<_>>()
        };
        let boxes: Vec<_> = task.frames.iter().map(|&(symbol, _)| of_symbol(symbol)).collect();
        let global = task.assumed(true);
        for &node in &global {
            sat.add([Literal::positive(node)]);
        }
        let mut search = Self { task, sat, global, boxes, worlds: Vec::new(), lemmas: Vec::new() };
        for (_, boxed, body) in search.reflexive_boxes() {
            search.sat.add([Literal::negative(boxed), Literal::positive(body)]);
        }
        search
    }

    /// Each box to which the axiom T applies: its frame, its node and its body.
    pub fn reflexive_boxes(&self) -> Vec<(usize, usize, usize)> {
        let frames = (0..self.boxes.len()).filter(|&frame| self.frame(frame).has(Axiom::T));
        frames.flat_map(|frame| self.boxes[frame].iter().map(move |&(boxed, body)| (frame, boxed, body))).collect()
    }

    fn frame(&self, place: usize) -> &'a Frame {
        &self.task.frames[place].1
    }

    pub fn is_provable(&mut self, work: &mut Work) -> Result<bool, Failure> {
        let local = self.task.assumed(false).into_iter().map(Literal::positive);
        Ok(self.world_for(&local.chain([Literal::negative(self.task.goal)]).collect::<Vec<_>>(), work)?.is_err())
    }

    /// A world where the literals hold, or those of them that no world has together.
    fn world_for(&mut self, wanted: &[Literal], work: &mut Work) -> Result<Result<usize, Vec<Literal>>, Failure> {
        work.spend(self.worlds.len() as u64 + 1)?;
        let fits = |world: &World| {
            wanted.iter().all(|literal| world.values[literal.variable()] == Some(literal.is_positive()))
        };
        if let Some(known) = self.worlds.iter().position(fits) {
            return Ok(Ok(known));
        }
        let place = self.worlds.len();
        loop {
            let model = match self.sat.solve(wanted, work)? {
                Outcome::Model(model) => model,
                Outcome::Core(core) => return Ok(Err(core)),
            };
            work.spend(model.len() as u64)?;
            self.worlds.push(World { values: self.relevant(wanted, &model), successors: Vec::new() });
            let Some(lemma) = with_stack_room(|| self.find_successors(place, work))? else { return Ok(Ok(place)) };
            self.sat.add(lemma.clause());
            self.lemmas.push(lemma);
            self.worlds.truncate(place);
        }
    }

    /// Keeps the values that make the wanted literals true. A box that is false only by chance needs no successor.
    fn relevant(&self, wanted: &[Literal], model: &[bool]) -> Vec<Option<bool>> {
        let mut waiting: Vec<usize> =
            wanted.iter().map(|literal| literal.variable()).chain(self.global.iter().copied()).collect();
        for (frame, boxes) in self.boxes.iter().enumerate() {
            // Where a successor can look back, each box and each body matters.
            if self.frame(frame).has(Axiom::B) || self.frame(frame).has(Axiom::Five) {
                waiting.extend(boxes.iter().flat_map(|&(boxed, body)| [boxed, body]));
            }
        }
        let mut values = vec![None; model.len()];
        while let Some(node) = waiting.pop() {
            if values[node].replace(model[node]).is_some() {
                continue;
            }
            let mut by_one = |decisive: [(usize, bool); 2]| {
                let mut deciding =
                    decisive.iter().filter(|&&(part, value)| model[part] == value).map(|&(part, _)| part);
                match deciding.clone().find(|&part| values[part].is_some()).or(deciding.next()) {
                    Some(part) => waiting.push(part),
                    None => waiting.extend(decisive.map(|(part, _)| part)),
                }
            };
            match self.task.graph.nodes[node] {
                Node::And(a, b) => by_one([(a, false), (b, false)]),
                Node::Or(a, b) => by_one([(a, true), (b, true)]),
                Node::Implies(a, b) => by_one([(a, false), (b, true)]),
                Node::Iff(a, b) => waiting.extend([a, b]),
                Node::Not(a) | Node::Alias(a, _) => waiting.push(a),
                Node::Box(symbol, body) if model[node] => {
                    let is_reflexive =
                        self.task.frames.iter().any(|(own, frame)| *own == symbol && frame.has(Axiom::T));
                    waiting.extend(is_reflexive.then_some(body));
                }
                _ => {}
            }
        }
        values
    }

    /// Of two demands for one literal, the one that needs the weaker axiom is kept.
    fn demands(&self, world: usize, place: usize) -> BTreeMap<Literal, Demand> {
        let values = &self.worlds[world].values;
        let mut demands = BTreeMap::new();
        for axiom in [None, Some(Axiom::Four), Some(Axiom::Five), Some(Axiom::B)] {
            for &(boxed, body) in
                self.boxes[place].iter().filter(|_| axiom.is_none_or(|axiom| self.frame(place).has(axiom)))
            {
                let (here, there) = match axiom {
                    None => (Literal::positive(boxed), Literal::positive(body)),
                    Some(Axiom::Four) => (Literal::positive(boxed), Literal::positive(boxed)),
                    Some(Axiom::Five) => (Literal::negative(boxed), Literal::negative(boxed)),
                    _ => (Literal::negative(body), Literal::negative(boxed)),
                };
                if values[here.variable()] == Some(here.is_positive()) {
                    demands.entry(there).or_insert(Demand { there, here, axiom, body });
                }
            }
        }
        demands
    }

    fn find_successors(&mut self, world: usize, work: &mut Work) -> Result<Option<Lemma>, Failure> {
        for place in 0..self.boxes.len() {
            let frame = self.frame(place);
            let demands = self.demands(world, place);
            let is_false = |&&(boxed, _): &&(usize, usize)| self.worlds[world].values[boxed] == Some(false);
            let mut targets: Vec<Option<(usize, usize)>> =
                self.boxes[place].iter().filter(is_false).copied().map(Some).collect();
            if targets.is_empty() && frame.has(Axiom::D) && !frame.has(Axiom::T) {
                targets.push(None);
            }
            for target in targets {
                let mut wanted: Vec<Literal> = target.map(|(_, body)| Literal::negative(body)).into_iter().collect();
                // By Löb's axiom there is a last world where the body fails.
                wanted.extend(target.filter(|_| frame.has(Axiom::Loeb)).map(|(boxed, _)| Literal::positive(boxed)));
                let own = wanted.clone();
                wanted.extend(demands.keys().filter(|there| !own.contains(there)));
                match self.world_for(&wanted, work)? {
                    Ok(successor) => self.worlds[world].successors.push((place, successor)),
                    Err(core) => {
                        let demands =
                            core.iter().filter(|there| !own.contains(there)).map(|there| demands[there]).collect();
                        return Ok(Some(Lemma { frame: place, demands, boxed: target.map(|(boxed, _)| boxed) }));
                    }
                }
            }
        }
        Ok(None)
    }

    /// The worlds that a search without a proof has left.
    pub fn model(&self, work: &mut Work) -> Result<Kripke, Failure> {
        let worlds = self.worlds.len();
        let mut relations = Vec::new();
        for (place, (symbol, frame)) in self.task.frames.iter().enumerate() {
            work.spend((worlds as u64).pow(3) / 8)?;
            let mut relation = vec![vec![false; worlds]; worlds];
            for (seen, world) in relation.iter_mut().zip(&self.worlds) {
                for &(_, successor) in world.successors.iter().filter(|&&(own, _)| own == place) {
                    seen[successor] = true;
                }
            }
            close(&mut relation, &frame.properties());
            relations.push((Some(*symbol), relation));
        }
        let graph = &self.task.graph;
        let extent = |atom: usize| {
            (graph.formulas[atom], self.worlds.iter().map(|world| world.values[atom] == Some(true)).collect())
        };
        Ok(Kripke { worlds, relations, atoms: graph.atoms().map(extent).collect() })
    }
}
