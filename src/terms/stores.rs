//! The exact store, the fingerprinted store, and the two run together.

use super::arena::Arena;
use super::{Checking, Fingerprints, LazyFingerprint, Mode, Origin, Substitution, Term, TermError};
use crate::fingerprint::Scheme;
use crate::support::limits::{Fuel, Limit};

/// The operations that the kernel's rules need and that each mode does in its own way.
pub trait Store {
    /// The caller has checked that the substitution is well sorted, captures nothing and changes the term.
    fn substitute(&mut self, arena: &mut Arena, term: Term, substitution: &Substitution) -> Result<Term, Limit>;
    fn agrees(
        &self,
        arena: &Arena,
        fingerprints: &mut Fingerprints,
        line: LazyFingerprint,
        formula: Term,
    ) -> Result<bool, TermError>;
    fn derive(
        &self,
        arena: &Arena,
        fingerprints: &mut Fingerprints,
        formula: Term,
        origin: Origin,
    ) -> Result<LazyFingerprint, TermError>;
}

pub fn for_checking(checking: Checking) -> Box<dyn Store> {
    match checking.mode {
        Mode::Exact => Box::new(Exact),
        Mode::Fingerprint => Box::new(Fingerprinted),
        Mode::Both => Box::new(Both { may_stop_building: checking.scheme == Scheme::Sound, built: 0 }),
    }
}

struct Exact;

impl Store for Exact {
    fn substitute(&mut self, arena: &mut Arena, term: Term, substitution: &Substitution) -> Result<Term, Limit> {
        arena.build(term, substitution, &mut Fuel::default())
    }

    fn agrees(&self, _: &Arena, _: &mut Fingerprints, line: LazyFingerprint, formula: Term) -> Result<bool, TermError> {
        Ok(line.formula() == formula)
    }

    fn derive(&self, _: &Arena, _: &mut Fingerprints, formula: Term, _: Origin) -> Result<LazyFingerprint, TermError> {
        Ok(LazyFingerprint::direct(formula))
    }
}

struct Fingerprinted;

impl Store for Fingerprinted {
    fn substitute(&mut self, arena: &mut Arena, term: Term, substitution: &Substitution) -> Result<Term, Limit> {
        if substitution.is_wide()
            && let Ok(built) = arena.build(term, substitution, &mut Fuel::default())
        {
            return Ok(built);
        }
        arena.suspend(term, substitution)
    }

    fn agrees(
        &self,
        arena: &Arena,
        fingerprints: &mut Fingerprints,
        line: LazyFingerprint,
        formula: Term,
    ) -> Result<bool, TermError> {
        Ok(fingerprints.vouch(arena, line, formula)?)
    }

    fn derive(
        &self,
        arena: &Arena,
        fingerprints: &mut Fingerprints,
        formula: Term,
        origin: Origin,
    ) -> Result<LazyFingerprint, TermError> {
        Ok(fingerprints.derive(arena, formula, origin)?)
    }
}

/// Checks exactly and by fingerprint. A formula past the size budget is left to fingerprints alone.
struct Both {
    /// This is false with the paper's scheme, whose fingerprints alone prove nothing.
    may_stop_building: bool,
    /// The number of nodes that substitutions have added.
    built: usize,
}

impl Both {
    /// Returns how many nodes one substitution may build. The budget is in proportion to the rest of the session, so
    /// that exact checking costs a constant factor and no more.
    fn budget(&self, arena: &Arena) -> usize {
        const ALWAYS: usize = 2_000;
        const SESSION: usize = 1_000_000;
        let written = arena.len().saturating_sub(self.built);
        ALWAYS + (4 * written).min((SESSION + 4 * written).saturating_sub(self.built))
    }
}

impl Store for Both {
    fn substitute(&mut self, arena: &mut Arena, term: Term, substitution: &Substitution) -> Result<Term, Limit> {
        if !self.may_stop_building {
            return Exact.substitute(arena, term, substitution);
        }
        if arena.is_built(term) && substitution.iter().all(|(_, replacement)| arena.is_built(replacement)) {
            let before = arena.len();
            let result = arena.build(term, substitution, &mut Fuel::new(self.budget(arena)));
            self.built += arena.len() - before;
            if !matches!(result, Err(Limit::Walk | Limit::Depth)) {
                return result;
            }
        }
        arena.suspend(term, substitution)
    }

    fn agrees(
        &self,
        arena: &Arena,
        fingerprints: &mut Fingerprints,
        line: LazyFingerprint,
        formula: Term,
    ) -> Result<bool, TermError> {
        if !(arena.is_built(line.formula()) && arena.is_built(formula)) {
            return Fingerprinted.agrees(arena, fingerprints, line, formula);
        }
        let exactly = Exact.agrees(arena, fingerprints, line, formula)?;
        let by_fingerprint = fingerprints.cross_check(arena, line, formula)?;
        match (exactly, by_fingerprint) {
            (true, Some(false)) => Err(TermError::Inconsistent { formula }),
            (false, Some(true)) => Err(TermError::Collision { left: line.formula(), right: formula }),
            _ => Ok(exactly),
        }
    }

    fn derive(
        &self,
        arena: &Arena,
        fingerprints: &mut Fingerprints,
        formula: Term,
        origin: Origin,
    ) -> Result<LazyFingerprint, TermError> {
        let fingerprint = Fingerprinted.derive(arena, fingerprints, formula, origin)?;
        if fingerprint != LazyFingerprint::direct(formula)
            && arena.is_built(formula)
            && !fingerprints.matches_direct_translation(arena, fingerprint)?
        {
            return Err(TermError::Inconsistent { formula });
        }
        Ok(fingerprint)
    }
}
