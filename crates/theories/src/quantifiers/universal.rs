//! The quantifiers that elimination has left, each a Boolean variable, and the lemmas that tie it to its body.

use indexmap::IndexMap;
use plait_budget::{Ticked, tick};
use plait_rules::table::quantifiers::QUANTIFIER_WITNESS;
use plait_term::{Args, Op, Sort, Term, TermMap, Terms};
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::folding::{copies, specialise};
use crate::ledger::Ledger;
use crate::round::Round;

#[derive(Default)]
pub(super) struct Universals {
    all: IndexMap<Term, Universal, FxBuildHasher>,
    by_variable: TermMap<Term>,
    /// For the lemma of each instance, that instance.
    consequences: TermMap<Term>,
    /// The core formulas that have been seen to occur positively or negatively.
    polarities: FxHashSet<(Term, bool)>,
}

#[derive(Default)]
pub(super) struct Universal {
    /// With their generations.
    pub instances: IndexMap<Term, u32, FxBuildHasher>,
    pub witness: Option<Witness>,
}

pub(super) struct Witness {
    pub constants: Args,
    /// The body at them.
    pub instance: Term,
}

impl Universals {
    pub fn get(&self, quantifier: Term) -> Option<&Universal> {
        self.all.get(&quantifier)
    }

    pub fn add(&mut self, terms: &mut Terms, quantifier: Term) -> Term {
        let variable = terms.variable("universal", Sort::Bool);
        self.all.insert(quantifier, Universal::default());
        self.by_variable.insert(variable, quantifier);
        variable
    }

    /// Gives a witness to each universal that an asserted formula may need to be false.
    pub fn notice(&mut self, terms: &mut Terms, ledger: &mut Ledger, formula: Term) -> Ticked<()> {
        if self.all.is_empty() {
            return Ok(());
        }
        let formula = self.consequences.get(&formula).copied().unwrap_or(formula);
        let mut stack = vec![(ledger.normal_form(formula), true)];
        while let Some((term, is_positive)) = stack.pop() {
            tick()?;
            if terms.is_ground(term) || !self.polarities.insert((term, is_positive)) {
                continue;
            } else if let Some(&quantifier) = self.by_variable.get(&term).filter(|_| !is_positive) {
                self.add_witness(terms, ledger, quantifier)?;
            }
            for (at, &arg) in terms.args(term).iter().enumerate() {
                match terms.op(term) {
                    Op::Not => stack.push((arg, !is_positive)),
                    Op::And | Op::Or => stack.push((arg, is_positive)),
                    Op::Ite if at > 0 => stack.push((arg, is_positive)),
                    _ => stack.extend([(arg, true), (arg, false)]),
                }
            }
        }
        Ok(())
    }

    pub fn add_witness(&mut self, terms: &mut Terms, ledger: &mut Ledger, quantifier: Term) -> Ticked<()> {
        let universal = &mut self.all[&quantifier];
        if universal.witness.is_none() {
            let parts = terms.as_forall(quantifier).expect("it is a universal");
            let constants = copies(terms, &parts.variables);
            let instance = specialise(terms, &parts.variables, parts.body, &constants)?;
            QUANTIFIER_WITNESS.require()?;
            ledger.assume(terms.implies(instance, quantifier));
            universal.witness = Some(Witness { constants, instance });
        }
        Ok(())
    }

    pub fn is_new(&self, quantifier: Term, instance: Term) -> bool {
        instance != Term::TRUE && !self.all[&quantifier].instances.contains_key(&instance)
    }

    pub fn add_instance(&mut self, round: &mut Round, quantifier: Term, instance: Term, generation: u32) {
        let lemma = round.terms().implies(quantifier, instance);
        self.all[&quantifier].instances.insert(instance, generation);
        self.consequences.insert(lemma, instance);
        round.add_lemma(lemma);
    }

    pub fn instance_count(&self) -> usize {
        self.consequences.len()
    }
}
