//! What a tactic hands to the search.

use plait_budget::Ticked;
use plait_check::Term;
use plait_rules::Rule;

use crate::store::Store;

/// A step of the calculus that needs no earlier one. It is spelt out only if the certificate needs it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Axiom {
    Schema(&'static str, Vec<Term>),
    /// An application, and other arguments for it.
    Congruence(Term, Vec<Term>),
    Empty(Vec<Term>),
    Columns(Vec<Term>),
    /// A clause, with the subject of its chains and the bound on their delay.
    Delay(Vec<Term>, [Term; 2]),
}

pub fn schema<const N: usize>(name: &'static str, args: [Term; N]) -> Axiom {
    Axiom::Schema(name, args.into())
}

impl Axiom {
    pub fn clause(&self, store: &mut Store) -> Ticked<Vec<Term>> {
        match self {
            Axiom::Schema(name, args) => store.instance(name, args).map(|instance| store.disjuncts(instance)),
            Axiom::Congruence(term, others) => {
                let other = store.rebuild(*term, others)?;
                let mut clause = vec![store.equal(*term, other)?];
                for (arg, &other) in store.args(*term).into_iter().zip(others) {
                    clause.push(!store.equal(arg, other)?);
                }
                Ok(clause)
            }
            Axiom::Empty(clause) | Axiom::Columns(clause) | Axiom::Delay(clause, _) => Ok(clause.clone()),
        }
    }
}

/// A clause that follows from some axioms by unit propagation and one step of arithmetic.
#[derive(Clone, Default)]
pub struct Argument {
    pub clause: Vec<Term>,
    pub axioms: Vec<Axiom>,
}

impl Argument {
    pub fn extend(&mut self, other: Argument) {
        self.clause.extend(other.clause);
        self.axioms.extend(other.axioms);
    }
}

pub struct Lemma {
    pub rule: Rule,
    pub content: Content,
}

pub enum Content {
    /// The search must satisfy the instance, and look into its terms, whenever `guard` is relevant.
    Instance { guard: Term, schema: &'static str, args: Vec<Term> },
    /// The same for a clause.
    Required { guard: Term, argument: Argument },
    /// A clause that is false at present. It makes no term relevant.
    Correction(Argument),
    /// The search must decide the atom whenever `guard` is relevant.
    Split { guard: Term, atom: Term },
}

/// The lemmas of one call of a tactic.
#[derive(Default)]
pub struct Lemmas(pub Vec<Lemma>);

impl Lemmas {
    pub fn instance(&mut self, rule: Rule, guard: Term, schema: &'static str, args: impl Into<Vec<Term>>) {
        self.0.push(Lemma { rule, content: Content::Instance { guard, schema, args: args.into() } });
    }

    pub fn require(&mut self, rule: Rule, guard: Term, argument: Argument) {
        self.0.push(Lemma { rule, content: Content::Required { guard, argument } });
    }

    pub fn correct(&mut self, rule: Rule, argument: Argument) {
        self.0.push(Lemma { rule, content: Content::Correction(argument) });
    }

    pub fn split(&mut self, rule: Rule, guard: Term, atom: Term) {
        self.0.push(Lemma { rule, content: Content::Split { guard, atom } });
    }
}
