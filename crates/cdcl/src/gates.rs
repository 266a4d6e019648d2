//! Boolean connectives as shared gates, each defined in both directions by clauses (Tseitin).
//!
//! Only the constants are folded. A literal that is merely known to be true stays in its gate, because a
//! theory must still hear of it when the gate is relevant.

use crate::state::{Inputs, Node};
use crate::{Lit, Solver};

impl Solver {
    pub fn and(&mut self, conjuncts: &[Lit]) -> Lit {
        self.conjunction(conjuncts.iter().copied())
    }

    /// Other things being equal, the search tries earlier disjuncts first.
    pub fn or(&mut self, disjuncts: &[Lit]) -> Lit {
        !self.conjunction(disjuncts.iter().map(|&lit| !lit))
    }

    fn conjunction(&mut self, conjuncts: impl Iterator<Item = Lit>) -> Lit {
        let inputs: Inputs = conjuncts.filter(|&lit| lit != Lit::TRUE).collect();
        let mut key = inputs.clone();
        key.sort_unstable();
        key.dedup();
        match key[..] {
            [] => return Lit::TRUE,
            [only] => return only,
            _ if key[0] == Lit::FALSE || key.windows(2).any(|pair| pair[0] == !pair[1]) => return Lit::FALSE,
            _ => {}
        }
        if let Some(&gate) = self.gates.conjunctions.get(&key) {
            return gate;
        }
        let gate = self.new_node(Node::And(inputs[..].into()));
        key.iter().for_each(|&input| self.sat.add_clause(&[!gate, input]));
        self.sat.add_clause(&key.iter().map(|&input| !input).chain([gate]).collect::<Inputs>());
        self.gates.conjunctions.insert(key, gate);
        gate
    }

    pub fn ite(&mut self, condition: Lit, then: Lit, otherwise: Lit) -> Lit {
        match (condition, then, otherwise) {
            (Lit::TRUE, ..) => then,
            _ if !condition.is_positive() => self.ite(!condition, otherwise, then),
            _ if then == otherwise => then,
            (_, Lit::TRUE, _) => self.or(&[condition, otherwise]),
            (_, Lit::FALSE, _) => self.and(&[!condition, otherwise]),
            (_, _, Lit::TRUE) => self.or(&[!condition, then]),
            (_, _, Lit::FALSE) => self.and(&[condition, then]),
            _ if !then.is_positive() => !self.choice([condition, !then, !otherwise]),
            _ => self.choice([condition, then, otherwise]),
        }
    }

    fn choice(&mut self, inputs: [Lit; 3]) -> Lit {
        if let Some(&gate) = self.gates.choices.get(&inputs) {
            return gate;
        }
        let gate = self.new_choice(inputs);
        self.gates.choices.insert(inputs, gate);
        gate
    }

    /// An `ite` of these inputs as they stand, which is not folded or shared.
    pub fn new_choice(&mut self, inputs: [Lit; 3]) -> Lit {
        let [condition, then, otherwise] = inputs;
        let gate = self.new_node(Node::Ite(inputs));
        for (selector, branch) in [(condition, then), (!condition, otherwise)] {
            self.sat.add_clause(&[!selector, !branch, gate]);
            self.sat.add_clause(&[!selector, branch, !gate]);
        }
        gate
    }

    pub fn iff(&mut self, left: Lit, right: Lit) -> Lit {
        self.ite(left, right, !right)
    }
}
