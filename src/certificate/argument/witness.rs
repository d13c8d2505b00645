//! Writes a proof and the lemmas behind it as rows. It compares nothing, so a wrong proof gives rows that the circuit
//! refuses.

use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use super::apart::ApartTable;
use super::columns::{Apart, EMPTY_RUN, KindCode, Structure};
use super::public::{Operation, PublicTable};
use crate::certificate::error::{ProveError, TooLarge};
use crate::certificate::statement::{Constant, Numbering, PieceKind, Source};
use crate::metamath::{DecodedProof, ProofStep, StatementId, StatementKind};
use crate::support::{Id, Map, limits};

/// The number of a row.
pub type RowId = u64;

/// The rows of a proof, with no lengths or padding yet.
#[derive(Clone)]
pub struct Witness {
    pub rows: Vec<Structure<u64>>,
    pub apart: Vec<Apart<u64>>,
}

/// An assertion, with the id of each piece's run.
struct Prepared {
    source: Source,
    runs: Vec<u64>,
}

struct Builder<'a> {
    numbering: Numbering<'a>,
    public: &'a PublicTable<'a>,
    axioms: Map<StatementId, usize>,
    prepared: Map<StatementId, Rc<Prepared>>,
    /// The token row that adds a constant to a run.
    tokens: Map<(u64, Constant), RowId>,
    /// The lemmas that are still to be declared, each with the steps that wait to learn its row.
    waiting: BTreeMap<StatementId, Vec<Range<usize>>>,
    rows: Vec<Structure<u64>>,
    apart: ApartTable,
    context: RowId,
}

/// What is known within the proof of one lemma.
#[derive(Default)]
struct Context {
    /// The lines of the hypotheses and dummies.
    lines: Map<StatementId, RowId>,
    steps: Map<(StatementId, Vec<RowId>), RowId>,
}

impl Witness {
    /// `numbering` must have given the statement that the table is made of.
    pub fn new<'a>(
        mut numbering: Numbering<'a>,
        public: &'a PublicTable<'a>,
        claim: StatementId,
    ) -> Result<Self, ProveError> {
        let source = numbering.source(claim)?;
        let runs = (public.first_run_of_claim()..).take(source.assertion.pieces.len()).collect();
        let mut builder = Builder {
            axioms: numbering.database.statements_of_kind(StatementKind::Axiom).zip(0..).collect(),
            numbering,
            public,
            prepared: Map::default(),
            tokens: Map::default(),
            waiting: BTreeMap::new(),
            rows: Vec::new(),
            apart: ApartTable::default(),
            context: 0,
        };
        builder.prove(claim, &Prepared { source, runs }, Structure { declares_claim: 1, ..Structure::default() })?;
        // A proof cites only what the database has earlier, so the latest lemma has had all of its uses.
        while let Some((lemma, uses)) = builder.waiting.pop_last() {
            let start = builder.next_row();
            for row in uses.into_iter().flatten() {
                builder.rows[row].assertion = start;
            }
            let prepared = builder.prepare(lemma)?;
            builder.prove(lemma, &prepared, Structure { declares_lemma: 1, ..Structure::default() })?;
        }
        Ok(Self { rows: builder.rows, apart: builder.apart.entries })
    }
}

impl Builder<'_> {
    fn next_row(&self) -> RowId {
        self.rows.len() as RowId
    }

    fn push(&mut self, row: Structure<u64>) -> Result<RowId, TooLarge> {
        // The last row is kept for a token.
        if self.rows.len() + 1 >= limits::CERTIFICATE_ROWS {
            return Err(TooLarge::Proof);
        }
        self.rows.push(Structure { context: self.context, ..row });
        Ok(self.next_row() - 1)
    }

    fn prove(&mut self, theorem: StatementId, prepared: &Prepared, mode: Structure<u64>) -> Result<(), ProveError> {
        let database = self.numbering.database;
        let mut proof = DecodedProof::default();
        proof.decode(database, theorem).map_err(|_| ProveError::NotAProof)?;
        self.context = self.next_row();
        let mut context = Context::default();
        let given = self.block(prepared, mode, None)?;
        let goal = self.rows.len() - 1;
        for (&place, line) in prepared.source.places.iter().zip(given) {
            context.lines.insert(database.hypotheses(theorem)[place], line);
        }

        let mut stack: Vec<RowId> = Vec::new();
        let mut saved: Vec<RowId> = Vec::new();
        for &step in &proof.steps {
            let ProofStep::Use(entry) = step else {
                saved.extend(stack.last());
                continue;
            };
            let line = match proof.cited.get(entry.index()) {
                None => saved[entry.index() - proof.cited.len()],
                Some(&cited) if database.kind(cited).is_assertion() => {
                    let base = stack.len().checked_sub(database.hypotheses(cited).len());
                    self.step(&mut context, cited, stack.split_off(base.ok_or(ProveError::NotAProof)?))?
                }
                Some(&cited) => self.hypothesis(&mut context, cited)?,
            };
            stack.push(line);
        }
        let [proved] = stack[..] else { return Err(ProveError::NotAProof) };
        self.rows[goal].source = proved;

        let variables: Map<RowId, _> = context.lines.iter().map(|(&typing, &row)| (row, typing)).collect();
        let variable = |row| database.string(variables[&row])[1];
        let is_granted = |left, right| database.are_disjoint([variable(left), variable(right)], theorem);
        Ok(self.apart.cover(&self.rows, self.context, is_granted)?)
    }

    /// Each `$e` is mandatory, so a hypothesis that the declaration has not given is the `$f` of a dummy.
    fn hypothesis(&mut self, context: &mut Context, hypothesis: StatementId) -> Result<RowId, ProveError> {
        if let Some(&line) = context.lines.get(&hypothesis) {
            return Ok(line);
        }
        let typecode = self.numbering.constant(self.numbering.database.string(hypothesis)[0]);
        let run = self.public.run_of_dummy(typecode).ok_or(ProveError::OtherStatement)?;
        let start = self.next_row();
        let row = Structure { applies_axiom: 1, start, source: start, run, ..Structure::default() };
        context.lines.insert(hypothesis, start);
        Ok(self.push(with_operation(row, Operation::dummy(typecode)))?)
    }

    fn step(&mut self, context: &mut Context, assertion: StatementId, cited: Vec<RowId>) -> Result<RowId, TooLarge> {
        let key = (assertion, cited);
        if let Some(&line) = context.steps.get(&key) {
            return Ok(line);
        }
        let prepared = self.prepare(assertion)?;
        let cited: Vec<RowId> = prepared.source.places.iter().map(|&place| key.1[place]).collect();
        let mode = match self.axioms.get(&assertion) {
            Some(&number) => Structure { applies_axiom: 1, assertion: number as u64, ..Structure::default() },
            None => {
                let rows = self.rows.len()..self.rows.len() + prepared.runs.len();
                self.waiting.entry(assertion).or_default().push(rows);
                Structure { applies_lemma: 1, ..Structure::default() }
            }
        };
        self.block(&prepared, mode, Some(&cited))?;
        context.steps.insert(key, self.next_row() - 1);
        Ok(self.next_row() - 1)
    }

    /// Writes a step that cites these lines, or with none a declaration. Gives the rows of the `$f` and `$e` pieces.
    fn block(
        &mut self,
        prepared: &Prepared,
        mode: Structure<u64>,
        cited: Option<&[RowId]>,
    ) -> Result<Vec<RowId>, TooLarge> {
        let start = self.next_row();
        let mut hypotheses = Vec::new();
        for (piece, &run) in prepared.source.assertion.pieces.iter().zip(&prepared.runs) {
            let mut row = with_operation(Structure { start, run, ..mode }, piece.kind.into());
            let value_at = |offset: u64| self.rows[(start + offset) as usize].source;
            match piece.kind {
                PieceKind::Variable(_) | PieceKind::Hypothesis(_) => {
                    row.source = cited.map_or(self.next_row(), |cited| cited[hypotheses.len()]);
                    hypotheses.push(self.next_row());
                }
                PieceKind::Occurrence(_) => row.source = value_at(row.operand),
                PieceKind::Disjoint(..) => {
                    row.source = value_at(row.operand);
                    row.second_source = value_at(row.second_operand);
                }
                PieceKind::Conclusion(_) => {}
            }
            self.push(row)?;
        }
        Ok(hypotheses)
    }

    fn prepare(&mut self, assertion: StatementId) -> Result<Rc<Prepared>, TooLarge> {
        if let Some(known) = self.prepared.get(&assertion) {
            return Ok(known.clone());
        }
        let source = self.numbering.source(assertion).map_err(|_| TooLarge::Proof)?;
        let pieces = &source.assertion.pieces;
        let runs = match self.axioms.get(&assertion) {
            Some(&number) => (self.public.first_run_of_axiom(number)..).take(pieces.len()).collect(),
            None => pieces.iter().map(|piece| self.private_run(&piece.run)).collect::<Result<_, _>>()?,
        };
        Ok(self.prepared.entry(assertion).or_insert(Rc::new(Prepared { source, runs })).clone())
    }

    /// Runs with the same beginning share its rows, across all lemmas.
    fn private_run(&mut self, constants: &[Constant]) -> Result<u64, TooLarge> {
        let mut run = EMPTY_RUN;
        for &constant in constants {
            let key = (run, constant);
            if !self.tokens.contains_key(&key) {
                let row = self.push(token(self.next_row(), run, constant))?;
                self.tokens.insert(key, row);
            }
            run = self.tokens[&key];
        }
        Ok(run)
    }
}

pub fn token(start: RowId, run: u64, constant: Constant) -> Structure<u64> {
    Structure { is_token: 1, start, run, operand: constant.0.into(), ..Structure::default() }
}

fn with_operation(mut row: Structure<u64>, operation: Operation) -> Structure<u64> {
    let flag = match operation.kind {
        KindCode::Variable => &mut row.is_variable,
        KindCode::Disjoint => &mut row.is_disjoint,
        KindCode::Occurrence => &mut row.is_occurrence,
        KindCode::Hypothesis => &mut row.is_hypothesis,
        KindCode::Conclusion => &mut row.is_conclusion,
        KindCode::Dummy => &mut row.is_dummy,
    };
    *flag = 1;
    Structure { operand: operation.operand, second_operand: operation.second_operand, ..row }
}
