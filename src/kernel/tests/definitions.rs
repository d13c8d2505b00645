//! What the kernel asks of a definition, whatever the code that calls it has checked.

use std::rc::Rc;

use super::{assert_refused, in_each_mode};
use crate::fixture::Fixture;
use crate::kernel::{Definiens, Fact, Instance, Refusal};
use crate::signature::{Argument, Form, Notation, Polarity, Role, Signature, Symbol};

fn connective() -> Symbol {
    let arguments = vec![Argument { sort: Signature::FORMULA, polarity: Polarity::Mixed }];
    let notation = Notation::call("new");
    Symbol { name: "new".into(), form: Form::Plain, arguments, result: Signature::FORMULA, role: None, notation }
}

impl Fixture {
    /// Defines `symbol(p)` by the fact `symbol(p) -> body`.
    fn define(&mut self, symbol: Symbol, body: &str) -> Result<Rc<Fact>, Refusal> {
        let statement = self.read(&format!("r -> ({body})"));
        let definiens =
            Definiens { parameters: vec![self.var("p")], body: self.read(body), statement, hole: self.var("r") };
        self.kernel.define("new_def", symbol, definiens)
    }
}

#[test]
fn a_defined_symbol_is_plain() {
    in_each_mode(|fixture| {
        assert!(fixture.define(connective(), "p & p").is_ok());
        let monotone = vec![Argument { sort: Signature::FORMULA, polarity: Polarity::Positive }];
        for symbol in [
            Symbol { role: Some(Role::Necessity), ..connective() },
            Symbol { form: Form::Modality, ..connective() },
            Symbol { arguments: monotone, ..connective() },
        ] {
            assert_refused!(fixture.define(symbol, "p & p"), Refusal::NotDefinable);
        }
    });
}

#[test]
fn a_definition_has_no_use_until_its_obligation_is_proved() {
    in_each_mode(|fixture| {
        let definition = fixture.define(connective(), "p & p").unwrap();
        let obligation = fixture.kernel.obligations()[0].clone();
        assert_refused!(fixture.cite(&definition, "", &[]), Refusal::Unjustified(_));
        let other = fixture.proved("p -> p");
        assert_refused!(fixture.kernel.meet(&obligation, &other), Refusal::WrongConclusion { .. });
        let assumed = fixture.assume("p & p -> p & p");
        assert_refused!(fixture.kernel.meet(&obligation, &assumed), Refusal::Undischarged { .. });
        let proof = fixture.proved("p & p -> p & p");
        fixture.kernel.meet(&obligation, &proof).unwrap();
        assert!(fixture.cite(&definition, "", &[]).is_ok());
    });
}

#[test]
fn a_bound_variable_is_renamed_only_after_a_proof_that_needs_no_pinned_one() {
    in_each_mode(|fixture| {
        let definition = fixture.define(connective(), "forall x. x = x").unwrap();
        let [same, renamed] = [0, 1].map(|place| fixture.kernel.obligations()[place].clone());
        let proof = fixture.proved("(forall x. x = x) -> forall x. x = x");
        fixture.kernel.meet(&same, &proof).unwrap();
        let instance = Instance { renaming: Some(fixture.substitution("x := y").into()), ..Instance::default() };
        assert_refused!(fixture.kernel.use_fact(&definition, instance.clone(), &[]), Refusal::Pinned { .. });

        let axiom = fixture.kernel.declare_axiom("renaming", renamed.formula).unwrap();
        let proof = fixture.cite(&axiom, "", &[]).unwrap();
        let used = fixture.cite(&definition, "", &[]).unwrap();
        let implies = fixture.symbol("->");
        let detour = fixture.kernel.terms.apply(implies, &[used.formula(), renamed.formula]).unwrap();
        let detour = fixture.kernel.declare_axiom("detour", detour).unwrap();
        let detour = fixture.cite(&detour, "", &[]).unwrap();
        let circular = fixture.kernel.modus_ponens(&used, &detour).unwrap();
        assert_refused!(fixture.kernel.meet(&renamed, &circular), Refusal::Unjustified(_));

        fixture.kernel.meet(&renamed, &proof).unwrap();
        assert!(fixture.kernel.use_fact(&definition, instance, &[]).is_ok());
    });
}
