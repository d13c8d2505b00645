//! Runs the circuit on numbers. That gives the multiplicities of the lookups, and names each rule that is broken.

use std::collections::BTreeSet;

use p3_field::{Field, PrimeCharacteristicRing};

use super::Value;
use super::circuit::{Demands, OFFERS, Rule, Table, Window, constrain};
use super::columns::{Evaluated, Public, Structure};
use super::fingerprint::Element;
use crate::support::Map;

/// Every column of the circuit but the multiplicities.
#[derive(Clone)]
pub struct Trace {
    pub structure: Vec<Structure<Value>>,
    pub point: Element<Value>,
    pub public: Vec<Public<Value>>,
    pub evaluated: Vec<Evaluated<Value>>,
}

pub struct Tally {
    /// For each row in turn, how many lookups find each of its offers.
    pub multiplicities: Vec<Value>,
    pub broken: BTreeSet<Rule>,
}

/// The first pass, which gathers the lookups.
#[derive(Default)]
struct Asking {
    /// How often each entry is looked up, and by which rule first.
    asked: Map<(Table, Vec<Value>), (Value, Rule)>,
    broken: BTreeSet<Rule>,
}

/// The second pass, in which the first row that offers an entry answers all of its lookups.
struct Answering {
    asking: Asking,
    multiplicities: Vec<Value>,
}

impl Demands<Value> for Asking {
    fn zero(&mut self, rule: Rule, value: Value) {
        if value != Value::ZERO {
            self.broken.insert(rule);
        }
    }

    fn look_up(&mut self, rule: Rule, when: Value, table: Table, entry: Vec<Value>) {
        if when != Value::ZERO {
            self.asked.entry((table, entry)).or_insert((Value::ZERO, rule)).0 += when;
        }
    }

    fn offer(&mut self, _: Value, _: Table, _: Vec<Value>) {}
}

impl Demands<Value> for Answering {
    fn zero(&mut self, _: Rule, _: Value) {}

    fn look_up(&mut self, _: Rule, _: Value, _: Table, _: Vec<Value>) {}

    fn offer(&mut self, when: Value, table: Table, entry: Vec<Value>) {
        let answered = if when == Value::ZERO { None } else { self.asking.asked.remove(&(table, entry)) };
        self.multiplicities.push(match answered {
            Some((count, _)) if when == Value::ONE => count,
            Some((count, _)) => count * when.inverse(),
            None => Value::ZERO,
        });
    }
}

impl Trace {
    pub fn tally(&self) -> Tally {
        let mut asking = Asking::default();
        self.visit(&mut asking);
        let mut answering = Answering { asking, multiplicities: Vec::with_capacity(OFFERS * self.structure.len()) };
        self.visit(&mut answering);
        let Answering { asking: Asking { asked, mut broken }, multiplicities } = answering;
        broken.extend(asked.into_values().filter(|&(count, _)| count != Value::ZERO).map(|(_, rule)| rule));
        Tally { multiplicities, broken }
    }

    pub fn visit(&self, demands: &mut impl Demands<Value>) {
        let height = self.structure.len();
        for number in 0..height {
            let before = (number + height - 1) % height;
            let window = Window {
                previous: self.structure[before],
                previous_evaluated: self.evaluated[before],
                previous_public: self.public[before],
                row: self.structure[number],
                evaluated: self.evaluated[number],
                is_first: Value::from_bool(number == 0),
                point: self.point,
                height: Value::from_usize(height),
            };
            constrain(&window, demands);
        }
    }
}
