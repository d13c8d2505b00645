//! Substitutions that are not carried out: `body[x := t]` as one node, whose summary is composed from its parts.

use super::arena::{Arena, Args};
use super::summary::{Measure, Variables};
use super::{Substitution, Term};
use crate::signature::Head;
use crate::support::limits::Limit;
use crate::support::{Id, id_type, with_stack_room};

id_type!(PendingId);

/// A pending substitution never captures, and replaces only variables that are free in its body. The body is never a
/// variable.
#[derive(Clone)]
pub struct Pending {
    pub body: Term,
    pub substitution: Substitution,
    /// The same term with its head showing, once a rule has asked for it.
    opened: Option<Term>,
}

impl Arena {
    pub fn pending(&self, id: PendingId) -> &Pending {
        &self.pendings[id.index()]
    }

    /// Returns `body[substitution]` without carrying it out. The caller knows that it captures nothing.
    pub fn suspend(&mut self, body: Term, substitution: &Substitution) -> Result<Term, Limit> {
        if let Some(var) = self.as_var(body) {
            return Ok(substitution.get(var).unwrap_or(body));
        }
        let key = (body, self.restrict(substitution, body));
        if key.1.is_empty() {
            return Ok(body);
        }
        if let Some(&known) = self.pending_index.get(&key) {
            return Ok(known);
        }
        let (measure, variables) = self.compose(body, &key.1)?;
        let term = self.add_pending(Pending { body, substitution: key.1.clone(), opened: None }, measure, variables)?;
        self.pending_index.insert(key, term);
        Ok(term)
    }

    fn compose(&mut self, body: Term, substitution: &Substitution) -> Result<(Measure, Variables), Limit> {
        let mut whole = self.summary(body).measure;
        let mut variables = self.variables(body).clone();
        variables.free = variables.free.difference(&substitution.domain());
        let mut greatest = 1;
        for (var, replacement) in substitution.iter() {
            let Some(found) = self.occurrence(body, var)? else { continue };
            let part = self.summary(replacement).measure;
            variables.insert_all(self.variables(replacement));
            // An infinite count times zero would be NaN.
            let added = |each: f64| if each > 1.0 { found.count * (each - 1.0) } else { 0.0 };
            whole.size += added(part.size);
            whole.leaves += added(part.leaves);
            whole.height = whole.height.max(found.depth + part.height);
            greatest = greatest.max(part.strahler);
        }
        // A tree of Strahler number S has at least 2^(S-1) leaves. The margin covers rounding in the count.
        let by_leaves = ((whole.leaves * 1.000_001).log2() as u32).saturating_add(1);
        whole.strahler = whole.strahler.saturating_add(greatest - 1).min(by_leaves);
        Ok((whole, variables))
    }

    pub(super) fn push_down(&mut self, id: PendingId) -> Result<(Head, Args), Limit> {
        if let Some(opened) = self.pending(id).opened {
            return self.view(opened);
        }
        let Pending { body, substitution, .. } = self.pending(id).clone();
        // A binder's own variable is not free in `body`, so the substitution leaves it alone.
        let (head, mut args) = with_stack_room(|| self.view(body))?;
        for arg in &mut args {
            *arg = self.suspend(*arg, &substitution)?;
        }
        self.pendings[id.index()].opened = Some(self.node(head, &args)?);
        Ok((head, args))
    }
}
