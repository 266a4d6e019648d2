//! Unit propagation that says which clauses it used, in the order in which the rule `rup` lists them.

use plait_budget::{Ticked, charge};
use plait_check::Term;
use rustc_hash::FxHashMap;

use super::{Proof, Reason, StepId};

/// Twice the number of an atom, plus one if it is negated.
type Literal = usize;

#[derive(Default)]
pub struct Propagator {
    numbers: FxHashMap<Term, usize>,
    atoms: Vec<Term>,
    /// By literal.
    is_true: Vec<bool>,
    watches: Vec<Vec<usize>>,
    /// By atom, its place on the trail.
    places: Vec<usize>,
    /// Each true literal, and the clause that implied it.
    trail: Vec<(Literal, Option<usize>)>,
    propagated: usize,
    /// How much of the trail has unit clauses for its reasons.
    sealed: usize,
    /// The first two literals of each are watched.
    clauses: Vec<(StepId, Vec<Literal>)>,
    conflict: Option<usize>,
}

impl Propagator {
    fn literal(&mut self, term: Term) -> Literal {
        let number = *self.numbers.entry(term.positive()).or_insert(self.atoms.len());
        if number == self.atoms.len() {
            self.atoms.push(term.positive());
            self.places.push(0);
            self.is_true.extend([false, false]);
            self.watches.extend([Vec::new(), Vec::new()]);
        }
        2 * number + usize::from(term.is_negated())
    }

    fn term(&self, literal: Literal) -> Term {
        if literal & 1 == 0 { self.atoms[literal / 2] } else { !self.atoms[literal / 2] }
    }

    fn assign(&mut self, literal: Literal, reason: Option<usize>) {
        self.is_true[literal] = true;
        self.places[literal / 2] = self.trail.len();
        self.trail.push((literal, reason));
    }

    pub fn true_literals(&self) -> impl Iterator<Item = Term> {
        self.trail.iter().map(|&(literal, _)| self.term(literal))
    }

    /// Makes each literal of the clause false. If one is true already, the answer is no.
    pub fn deny(&mut self, clause: &[Term]) -> bool {
        let literals: Vec<Literal> = clause.iter().map(|&term| self.literal(term)).collect();
        if literals.iter().any(|&literal| self.is_true[literal]) {
            return false;
        }
        for literal in literals {
            if !self.is_true[literal ^ 1] {
                self.assign(literal ^ 1, None);
            }
        }
        true
    }

    /// Adds a clause for good, unless it is satisfied, and propagates.
    pub fn add(&mut self, proof: &Proof, step: StepId) -> Ticked<()> {
        let clause = &proof.step(step).clause;
        charge(2 + clause.len())?;
        let is_tautology = clause.contains(&Term::TRUE) || clause.windows(2).any(|pair| pair[0] == !pair[1]);
        if is_tautology || self.conflict.is_some() {
            return Ok(());
        }
        let mut literals: Vec<Literal> = clause.iter().map(|&term| self.literal(term)).collect();
        if literals.iter().any(|&literal| self.is_true[literal]) {
            return Ok(());
        }
        literals.sort_by_key(|&literal| self.is_true[literal ^ 1]);
        let index = self.clauses.len();
        match literals[..literals.partition_point(|&literal| !self.is_true[literal ^ 1])] {
            [] => self.conflict = Some(index),
            [unit] => self.assign(unit, Some(index)),
            [first, second, ..] => {
                [first, second].into_iter().for_each(|literal| self.watches[literal].push(index))
            }
        }
        self.clauses.push((step, literals));
        self.propagate()
    }

    fn propagate(&mut self) -> Ticked<()> {
        while let (None, Some(&(literal, _))) = (self.conflict, self.trail.get(self.propagated)) {
            self.propagated += 1;
            let mut watches = std::mem::take(&mut self.watches[literal ^ 1]);
            charge(1 + watches.len() / 4)?;
            watches.retain(|&index| self.conflict.is_some() || self.visit(index, literal ^ 1));
            self.watches[literal ^ 1] = watches;
        }
        Ok(())
    }

    /// Whether the clause goes on watching the literal that has become false.
    fn visit(&mut self, index: usize, falsified: Literal) -> bool {
        let literals = &mut self.clauses[index].1;
        if literals[0] == falsified {
            literals.swap(0, 1);
        }
        let other = literals[0];
        if self.is_true[other] {
            return true;
        }
        if let Some(found) = literals[2..].iter().position(|&literal| !self.is_true[literal ^ 1]) {
            literals.swap(1, found + 2);
            self.watches[literals[1]].push(index);
            return false;
        }
        if self.is_true[other ^ 1] {
            self.conflict = Some(index);
        } else {
            self.assign(other, Some(index));
        }
        true
    }

    /// The clauses that have led to a conflict, if there is one.
    pub fn hints(&self) -> Option<Vec<StepId>> {
        let conflict = self.conflict?;
        let mut used = std::collections::BTreeMap::new();
        let mut open = vec![conflict];
        while let Some(index) = open.pop() {
            for &literal in &self.clauses[index].1 {
                let place = self.places[literal / 2];
                if let Some(reason) = self.trail[place].1
                    && used.insert(place, reason).is_none()
                {
                    open.push(reason);
                }
            }
        }
        Some(used.into_values().chain([conflict]).map(|index| self.clauses[index].0).collect())
    }

    /// Derives a clause by propagation and adds it. The answer is no if it does not follow.
    pub fn learn(&mut self, proof: &mut Proof, clause: Vec<Term>) -> Ticked<bool> {
        if self.conflict.is_some() {
            return Ok(true);
        }
        self.seal(proof);
        if !self.deny(&clause) {
            return Ok(true);
        }
        self.propagate()?;
        let Some(hints) = self.hints() else { return Ok(false) };
        for (literal, _) in self.trail.drain(self.sealed..) {
            self.is_true[literal] = false;
        }
        (self.propagated, self.conflict) = (self.sealed, None);
        let step = proof.add(clause, Reason::Propagation(hints));
        self.add(proof, step).map(|()| true)
    }

    /// Gives each literal on the trail a unit clause, so that no later step repeats its derivation.
    fn seal(&mut self, proof: &mut Proof) {
        for place in self.sealed..self.trail.len() {
            let (literal, reason) = self.trail[place];
            let (step, literals) = &self.clauses[reason.expect("nothing is assumed")];
            if literals.len() > 1 {
                let units = literals.iter().filter(|&&other| other != literal);
                let units =
                    units.filter_map(|other| Some(self.clauses[self.trail[self.places[other / 2]].1?].0));
                let unit =
                    proof.add(vec![self.term(literal)], Reason::Propagation(units.chain([*step]).collect()));
                self.trail[place].1 = Some(self.clauses.len());
                self.clauses.push((unit, vec![literal]));
            }
        }
        self.sealed = self.trail.len();
    }
}
