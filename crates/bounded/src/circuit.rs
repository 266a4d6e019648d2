//! Clauses and gates on top of a SAT solver.
//!
//! Gates are defined in both directions (Tseitin), fold what is known, and are shared by structure. Lemmas
//! are filtered by fingerprint. So an encoder may simply run again when a bound grows: only what is new
//! reaches the solver. A fingerprint collision would drop a lemma, which cannot cause an `unsat`.

use plait_budget::{Stop, Ticked, charge};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::sat::{Lit, Outcome, SatSolver};

/// About a gigabyte.
const MAX_CLAUSES: usize = 10_000_000;
const TICKS_PER_CLAUSE: usize = 4;

pub struct Circuit {
    solver: Box<dyn SatSolver>,
    /// By variable, the values that unit clauses have given.
    known: Vec<Option<bool>>,
    pairs: FxHashMap<[Lit; 2], Lit>,
    conjunctions: FxHashMap<Vec<Lit>, Lit>,
    /// The inputs of the gates of [`Circuit::and_all`], for [`Circuit::assert`].
    conjuncts: FxHashMap<Lit, Vec<Lit>>,
    choices: FxHashMap<[Lit; 3], Lit>,
    lemmas: FxHashSet<u64>,
    buffer: Vec<Lit>,
    clauses: usize,
    charged_clauses: usize,
}

impl Circuit {
    pub fn new(mut solver: Box<dyn SatSolver>) -> Circuit {
        solver.add_clause(&[Lit::TRUE]);
        Circuit {
            solver,
            known: vec![None, Some(true)],
            pairs: FxHashMap::default(),
            conjunctions: FxHashMap::default(),
            conjuncts: FxHashMap::default(),
            choices: FxHashMap::default(),
            lemmas: FxHashSet::default(),
            buffer: Vec::new(),
            clauses: 0,
            charged_clauses: 0,
        }
    }

    pub fn variable_count(&self) -> usize {
        self.known.len() - 1
    }

    pub fn clause_count(&self) -> usize {
        self.clauses
    }

    /// Ticks for the clauses added since the last call. Every loop of an encoder calls this.
    pub fn tick(&mut self) -> Ticked<()> {
        if self.clauses > MAX_CLAUSES {
            return Err(Stop::Limit("the bounded encoding would exceed 10 million clauses"));
        }
        let added = self.clauses - std::mem::replace(&mut self.charged_clauses, self.clauses);
        charge(1 + added * TICKS_PER_CLAUSE)
    }

    /// Variables are numbered consecutively.
    pub fn fresh(&mut self) -> Lit {
        self.known.push(None);
        Lit::positive(self.known.len() - 1)
    }

    /// The literal, or the constant that it is known to equal.
    pub fn fold(&self, lit: Lit) -> Lit {
        self.known[lit.variable()].map_or(lit, |value| Lit::TRUE.is(value == lit.is_positive()))
    }

    pub fn is_false(&self, lit: Lit) -> bool {
        self.fold(lit) == Lit::FALSE
    }

    /// Adds a clause that is known to be new.
    pub fn clause(&mut self, lits: &[Lit]) {
        if self.fill_buffer(lits) {
            self.emit_buffer();
        }
    }

    /// Adds a clause unless it was added before.
    pub fn lemma(&mut self, lits: &[Lit]) {
        if self.fill_buffer(lits) && self.lemmas.insert(fingerprint(&self.buffer)) {
            self.emit_buffer();
        }
    }

    /// Adds that `left` and `right` are equal unless a literal of `escapes` holds.
    pub fn equate_unless(&mut self, escapes: &[Lit], left: Lit, right: Lit) {
        for value in [true, false] {
            let lits = escapes.iter().copied().chain([left.is(value), right.is(!value)]);
            self.lemma(&lits.collect::<smallvec::SmallVec<[Lit; 8]>>());
        }
    }

    /// Whether this is the first call with these literals, which name a group of clauses.
    pub fn is_new_group(&mut self, name: &[Lit]) -> bool {
        let ordered = |hash: u64, lit: &Lit| hash.rotate_left(7).wrapping_add(lit.fingerprint());
        self.lemmas.insert(name.iter().fold(1, ordered))
    }

    /// Makes the literal true, and notes the conjuncts that follow so that later clauses fold them.
    pub fn assert(&mut self, lit: Lit) {
        let mut pending = vec![lit];
        while let Some(lit) = pending.pop() {
            self.clause(&[lit]);
            pending.extend(self.conjuncts.remove(&lit).into_iter().flatten());
        }
    }

    /// Keeps the literals that are not known to be false; fails if one is known to be true.
    fn fill_buffer(&mut self, lits: &[Lit]) -> bool {
        self.buffer.clear();
        for &lit in lits {
            match self.fold(lit) {
                Lit::TRUE => return false,
                Lit::FALSE => {}
                open => self.buffer.push(open),
            }
        }
        true
    }

    fn emit_buffer(&mut self) {
        if let [unit] = self.buffer[..] {
            self.known[unit.variable()] = Some(unit.is_positive());
        }
        self.clauses += 1;
        self.solver.add_clause(&self.buffer);
    }

    pub fn and(&mut self, left: Lit, right: Lit) -> Lit {
        let (left, right) = match (self.fold(left), self.fold(right)) {
            (Lit::FALSE, _) | (_, Lit::FALSE) => return Lit::FALSE,
            (Lit::TRUE, other) | (other, Lit::TRUE) => return other,
            (left, right) if left == right => return left,
            (left, right) if left == !right => return Lit::FALSE,
            (left, right) => (left.min(right), left.max(right)),
        };
        if let Some(&gate) = self.pairs.get(&[left, right]) {
            return gate;
        }
        let gate = self.fresh();
        self.clause(&[!gate, left]);
        self.clause(&[!gate, right]);
        self.clause(&[gate, !left, !right]);
        self.pairs.insert([left, right], gate);
        gate
    }

    pub fn or(&mut self, left: Lit, right: Lit) -> Lit {
        !self.and(!left, !right)
    }

    pub fn and_all(&mut self, inputs: impl IntoIterator<Item = Lit>) -> Lit {
        let open = inputs.into_iter().map(|lit| self.fold(lit)).filter(|&lit| lit != Lit::TRUE);
        let mut inputs: Vec<Lit> = open.collect();
        inputs.sort_unstable();
        inputs.dedup();
        match inputs[..] {
            [] => return Lit::TRUE,
            [only] => return only,
            _ if inputs.contains(&Lit::FALSE) => return Lit::FALSE,
            _ => {}
        }
        if let Some(&gate) = self.conjunctions.get(&inputs) {
            return gate;
        }
        let gate = self.fresh();
        inputs.iter().for_each(|&input| self.clause(&[!gate, input]));
        self.clause(&inputs.iter().map(|&input| !input).chain([gate]).collect::<Vec<_>>());
        self.conjuncts.insert(gate, inputs.clone());
        self.conjunctions.insert(inputs, gate);
        gate
    }

    pub fn or_all(&mut self, inputs: impl IntoIterator<Item = Lit>) -> Lit {
        !self.and_all(inputs.into_iter().map(|input| !input))
    }

    pub fn ite(&mut self, condition: Lit, then: Lit, otherwise: Lit) -> Lit {
        match (self.fold(condition), self.fold(then), self.fold(otherwise)) {
            (Lit::TRUE, chosen, _) | (Lit::FALSE, _, chosen) => chosen,
            (_, then, otherwise) if then == otherwise => then,
            (_, Lit::TRUE, _) => self.or(condition, otherwise),
            (_, Lit::FALSE, _) => self.and(!condition, otherwise),
            (_, _, Lit::TRUE) => self.or(!condition, then),
            (_, _, Lit::FALSE) => self.and(condition, then),
            _ if !condition.is_positive() => self.ite(!condition, otherwise, then),
            _ if !then.is_positive() => !self.choice(condition, !then, !otherwise),
            _ => self.choice(condition, then, otherwise),
        }
    }

    fn choice(&mut self, condition: Lit, then: Lit, otherwise: Lit) -> Lit {
        if let Some(&gate) = self.choices.get(&[condition, then, otherwise]) {
            return gate;
        }
        let gate = self.fresh();
        for value in [true, false] {
            self.clause(&[!condition, then.is(!value), gate.is(value)]);
            self.clause(&[condition, otherwise.is(!value), gate.is(value)]);
        }
        self.choices.insert([condition, then, otherwise], gate);
        gate
    }

    pub fn iff(&mut self, left: Lit, right: Lit) -> Lit {
        if left.variable() == right.variable() {
            Lit::TRUE.is(left == right)
        } else if left.variable() < right.variable() {
            self.ite(left, right, !right)
        } else {
            self.ite(right, left, !left)
        }
    }

    pub fn solve(&mut self, assumptions: &[Lit]) -> Ticked<Outcome> {
        self.tick()?;
        self.solver.solve(assumptions)
    }

    /// The value in the assignment just found.
    pub fn value(&mut self, lit: Lit) -> bool {
        self.solver.value(lit)
    }
}

fn fingerprint(clause: &[Lit]) -> u64 {
    clause.iter().fold(0, |sum, lit| sum.wrapping_add(lit.fingerprint()))
}
