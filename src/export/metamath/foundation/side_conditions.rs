//! The generated rules of freshness, substitution, signs and contexts.

use super::Rule;
use crate::export::metamath::judgement::Judgement::{Context, Fresh, Signed, Substituted};
use crate::export::metamath::judgement::Sign;
use crate::export::metamath::{Exporter, Obstacle};
use crate::signature::{KindId, Polarity, SortId, SymbolId};
use crate::support::IdSet;

impl Exporter<'_> {
    pub(super) fn freshness_and_substitution(
        &mut self,
        kind: KindId,
        sorts: &IdSet<SortId>,
        symbols: &[SymbolId],
    ) -> Result<(), Obstacle> {
        let (x, t, of) =
            (self.named("x", kind)?, self.value_slot(kind)?, self.terms().signature().kind(kind).name.clone());
        let put = |value, body, result| Substituted { var: x.0, value, body, result };
        self.generate(
            Rule::SubstituteVariable(kind),
            &format!("substitute-{of}"),
            &[x, t],
            &[],
            vec![],
            put(t.1, x.1, t.1),
        )?;
        for sort in sorts.iter() {
            let (a, pair) = (self.slot("a1", sort)?, format!("{of}-{}", self.terms().signature().sort_name(sort)));
            self.generate(
                Rule::FreshApart(kind, sort),
                &format!("apart-{pair}"),
                &[x, a],
                &[x.0, a.0],
                vec![],
                Fresh(x.0, a.1),
            )?;
            self.generate(
                Rule::SubstituteSame(kind, sort),
                &format!("same-{pair}"),
                &[x, a],
                &[],
                vec![],
                put(x.1, a.1, a.1),
            )?;
            self.generate(
                Rule::SubstituteFresh(kind, sort),
                &format!("absent-{pair}"),
                &[x, t, a],
                &[],
                vec![Fresh(x.0, a.1)],
                put(t.1, a.1, a.1),
            )?;
        }
        for &symbol in symbols {
            let (old, new) = (self.pattern(symbol, 'a')?, self.pattern(symbol, 'b')?);
            let (name, inside) =
                (self.name_of("fresh", Some(kind), symbol), old.args.iter().map(|arg| Fresh(x.0, arg.1)).collect());
            self.generate(
                Rule::FreshIn(kind, symbol),
                &name,
                &[vec![x], old.slots()].concat(),
                &[],
                inside,
                Fresh(x.0, old.whole),
            )?;
            if let Some((y, _)) = old.bound.filter(|&(y, _)| self.session.terms().signature().kind_of(y) == kind) {
                self.generate(
                    Rule::FreshBound(symbol),
                    &self.name_of("bound", None, symbol),
                    &old.slots(),
                    &[],
                    vec![],
                    Fresh(y, old.whole),
                )?;
            }
            if !old.args.is_empty() {
                let uncaptured = old.bound.map(|(y, _)| Fresh(y, t.1));
                let inside = uncaptured
                    .into_iter()
                    .chain(old.args.iter().zip(&new.args).map(|(a, b)| put(t.1, a.1, b.1)))
                    .collect();
                let (slots, distinct) =
                    ([vec![x, t], old.slots(), new.args].concat(), old.bound.map_or(vec![], |(y, _)| vec![x.0, y]));
                let name = self.name_of("substitute", Some(kind), symbol);
                self.generate(
                    Rule::SubstituteIn(kind, symbol),
                    &name,
                    &slots,
                    &distinct,
                    inside,
                    put(t.1, old.whole, new.whole),
                )?;
            }
        }
        Ok(())
    }

    pub(super) fn signs(&mut self, kind: KindId, sorts: &IdSet<SortId>, symbols: &[SymbolId]) -> Result<(), Obstacle> {
        let x = self.named("x", kind)?;
        self.generate(
            Rule::SignedVariable(kind),
            "positive-variable",
            &[x],
            &[],
            vec![],
            Signed(Sign::Positive, x.0, x.1),
        )?;
        for (sign, opposite, word) in
            [(Sign::Positive, Sign::Negative, "positive"), (Sign::Negative, Sign::Positive, "negative")]
        {
            for sort in sorts.iter() {
                let a = self.slot("a1", sort)?;
                self.generate(
                    Rule::SignedFresh(sign, kind, sort),
                    &format!("{word}-absent"),
                    &[x, a],
                    &[],
                    vec![Fresh(x.0, a.1)],
                    Signed(sign, x.0, a.1),
                )?;
            }
            for &symbol in symbols {
                let (pattern, places) =
                    (self.pattern(symbol, 'a')?, self.terms().signature().symbol(symbol).arguments.clone());
                let inside = places.iter().zip(&pattern.args).map(|(place, arg)| match place.polarity {
                    Polarity::Positive => Signed(sign, x.0, arg.1),
                    Polarity::Negative => Signed(opposite, x.0, arg.1),
                    Polarity::Mixed => Fresh(x.0, arg.1),
                });
                let (name, slots) = (self.name_of(word, None, symbol), [vec![x], pattern.slots()].concat());
                self.generate(
                    Rule::SignedIn(sign, kind, symbol),
                    &name,
                    &slots,
                    &[],
                    inside.collect(),
                    Signed(sign, x.0, pattern.whole),
                )?;
            }
        }
        Ok(())
    }

    pub(super) fn context_rules(&mut self, family: usize) -> Result<(), Obstacle> {
        let (kind, under) = self.foundation.contexts[family].clone();
        let x = self.named("x", kind)?;
        self.generate(Rule::Hole(family), "context-hole", &[x], &[], vec![], Context(family, x.0, x.1))?;
        for symbol in under.iter() {
            let pattern = self.pattern(symbol, 'a')?;
            let (name, slots) = (self.name_of("context", None, symbol), [vec![x], pattern.slots()].concat());
            let distinct = pattern.bound.map_or(vec![], |(y, _)| vec![x.0, y]);
            for hole in 0..pattern.args.len() {
                let inside =
                    pattern.args.iter().enumerate().map(|(place, arg)| {
                        if place == hole { Context(family, x.0, arg.1) } else { Fresh(x.0, arg.1) }
                    });
                self.generate(
                    Rule::ContextIn(family, symbol, hole),
                    &name,
                    &slots,
                    &distinct,
                    inside.collect(),
                    Context(family, x.0, pattern.whole),
                )?;
            }
        }
        Ok(())
    }
}
