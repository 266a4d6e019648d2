//! Proofs of clauses that are valid over the integers: a tree of splits, with a Farkas sum at each leaf.

use plait_arith::{Arith, Constraint, Int, Linear, Side, Tag, Var};
use plait_budget::{Ticked, charge, deeper};
use plait_check::Term;
use rustc_hash::FxHashMap;

use super::{Proof, Reason, StepId};
use crate::store::Store;

const FIRST_DEPTH: usize = 8;

impl Proof {
    /// A step whose clause is a part of this one, all of whose literals are inequalities.
    pub(super) fn arithmetic(&mut self, store: &mut Store, clause: &[Term]) -> Ticked<StepId> {
        let mut tree = Tree { proof: self, store, simplex: Simplex::default() };
        for &literal in clause {
            if let Some(step) = tree.deny(literal)? {
                return Ok(step);
            }
        }
        // The limit keeps one unbounded direction from swallowing the search.
        let mut depth = FIRST_DEPTH;
        loop {
            match tree.refute(depth)? {
                Some(step) => return Ok(step),
                None => depth *= 2,
            }
        }
    }
}

#[derive(Default)]
struct Simplex {
    arith: Arith,
    vars: FxHashMap<Term, Var>,
    terms: FxHashMap<Var, Term>,
    /// By tag, the literals that are taken to be false.
    denied: Vec<Term>,
}

struct Tree<'a> {
    proof: &'a mut Proof,
    store: &'a mut Store,
    simplex: Simplex,
}

impl Tree<'_> {
    /// Returns a leaf if two bounds on one sum clash.
    fn deny(&mut self, literal: Term) -> Ticked<Option<StepId>> {
        let Simplex { arith, vars, terms, denied } = &mut self.simplex;
        let (summands, constant) = self.store.inequality(!literal).expect("the literal is an inequality");
        charge(4 + summands.len())?;
        let mut var = |term| {
            let var = *vars.entry(term).or_insert_with(|| arith.new_var());
            terms.insert(var, term);
            var
        };
        let sum =
            Linear::from_terms(summands.into_iter().map(|(factor, term)| (var(term), factor))).plus(constant);
        denied.push(literal);
        let clash = arith.assert(&Constraint::NonPositive(sum), denied.len() as Tag - 1).err();
        Ok(clash.map(|core| self.leaf(core.into_iter().map(|tag| (tag, Int::ONE)).collect())))
    }

    fn leaf(&mut self, multiples: Vec<(Tag, Int)>) -> StepId {
        let literal = |(tag, multiplier): (Tag, Int)| (self.simplex.denied[tag as usize], multiplier);
        let (clause, multipliers) = multiples.into_iter().map(literal).unzip();
        self.proof.add(clause, Reason::Farkas(multipliers))
    }

    /// `None` if the tree would be deeper.
    fn refute(&mut self, depth: usize) -> Ticked<Option<StepId>> {
        if self.simplex.arith.check_rational()?.is_err() {
            let multiples = self.simplex.arith.multipliers().expect("a row is in conflict");
            return Ok(Some(self.leaf(multiples)));
        }
        if depth == 0 {
            return Ok(None);
        }
        let split = self.split()?;
        let mut sides = Vec::new();
        for literal in [split, !split] {
            self.simplex.arith.push();
            let side = match self.deny(literal)? {
                None => deeper(|| self.refute(depth - 1))?,
                clash => clash,
            };
            self.simplex.arith.pop(1);
            match side {
                Some(step) if self.proof.step(step).clause.contains(&literal) => sides.push(step),
                other => return Ok(other),
            }
        }
        let literals = sides.iter().flat_map(|&side| self.proof.step(side).clause.iter().copied());
        let clause = literals.filter(|literal| literal.positive() != split.positive()).collect();
        Ok(Some(self.proof.add(clause, Reason::Propagation(sides))))
    }

    /// A literal such that neither it nor its negation allows the current rational solution.
    fn split(&mut self) -> Ticked<Term> {
        let bound = self.simplex.arith.branch()?.expect("the negated clause has no integer solution");
        let bound = if bound.side == Side::Upper { bound } else { bound.negated() };
        let sum = self.simplex.arith.definition(bound.var).cloned().unwrap_or_else(|| bound.var.into());
        self.store.non_positive(&sum.plus(-&bound.value), &self.simplex.terms)
    }
}
