//! Datatypes. A variable is the number of its constructor, its *tag*, and its fields, each made when it is needed.
//!
//! Testers, selectors and equations look into constructors and conditionals, so only variables are left. Two of a small
//! sort are compared field by field. Two of a large or recursive one are equal if their *identities* are, which are
//! integers: that gives transitivity for free, and the model's values are built to match (see [`classes`]).
//! Identities can be chosen to grow from a part to the whole, which rules out cycles.

mod classes;

use indexmap::IndexMap;
use plait_budget::{Ticked, charge};
use plait_rules::table::theories as rule;
use plait_term::{Args, Constructor, Op, Selector, Sort, Term, Terms};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::ledger::Ledger;
use crate::round::Round;
use crate::theory::{Theory, Valuation};
use classes::{Classes, Tags};

/// A sort with more fields than this, counting nested ones, is large.
const MOST_COMPARED_FIELDS: usize = 48;

#[derive(Default)]
pub(crate) struct Datatypes {
    tags: Tags,
    identities: IndexMap<Term, Term, FxBuildHasher>,
    /// Each field that is of a datatype again: its selector, the variable that has it, and its own variable.
    nestings: Vec<(Selector, Term, Term)>,
    is_small: FxHashMap<Sort, bool>,
    /// Of the current model.
    classes: Classes,
}

impl Theory for Datatypes {
    fn reduce(&mut self, terms: &mut Terms, ledger: &mut Ledger, term: Term) -> Ticked<Term> {
        let (op, args) = (terms.op(term), terms.copy_args(term));
        match (op, &args[..]) {
            (Op::Eq, &[left, right]) => self.equation(terms, left, right),
            (Op::Test(_) | Op::Field(_), &[record]) if !terms.is_var(record) => {
                rule::OPEN_CONSTRUCTOR.require()?;
                Ok(look_into(terms, ledger, term, record))
            }
            (Op::Test(constructor), &[variable]) => {
                rule::TAG_DATATYPE.require()?;
                Ok(self.test(terms, ledger, constructor, variable))
            }
            (Op::Field(selector), &[variable]) => {
                rule::TAG_DATATYPE.require()?;
                // Only the tag tells whether the field is a part of the variable's value.
                self.test(terms, ledger, terms.sorts.owner(selector).0, variable);
                let field = ledger.application(terms, op, &args, terms.sort(term));
                if matches!(terms.sort(field), Sort::Datatype(_)) && !self.is_small(terms, terms.sort(field))
                {
                    self.nestings.push((selector, variable, field));
                }
                Ok(field)
            }
            _ => Ok(term),
        }
    }

    fn inspect(&mut self, round: &mut Round) -> Ticked<()> {
        self.classes = Classes::of(round, &self.identities)?;
        Ok(())
    }

    fn value(&self, valuation: &mut Valuation, variable: Term) -> Ticked<Term> {
        self.classes.value(valuation, &self.tags, variable)
    }

    /// Variables with one identity are made equal by congruence. Those with two are told here how to differ.
    fn refine(&mut self, round: &mut Round) -> Ticked<()> {
        if round.has_cycle {
            self.deny_cycles(round)?;
        }
        let mut holders = FxHashMap::default();
        for variable in self.classes.leaders() {
            if let Some(other) = holders.insert(round.value(variable)?, variable) {
                let terms = round.terms();
                let (same, alike) = (terms.eq(variable, other), fields_agree(terms, variable, other)?);
                let lemma = terms.implies(alike, same);
                rule::DATATYPE_DIFFERENCE.require()?;
                round.add_lemma(lemma);
            }
        }
        Ok(())
    }
}

impl Datatypes {
    fn test(
        &mut self,
        terms: &mut Terms,
        ledger: &mut Ledger,
        constructor: Constructor,
        variable: Term,
    ) -> Term {
        if terms.sorts.constructors(terms.sort(variable)).len() == 1 {
            return Term::TRUE;
        }
        let (tag, position) = (
            self.tags.make(terms, ledger, variable),
            terms.int(terms.sorts.constructor_position(constructor)),
        );
        terms.eq(tag, position)
    }

    fn equation(&mut self, terms: &mut Terms, left: Term, right: Term) -> Ticked<Term> {
        if !(terms.is_var(left) && terms.is_var(right)) {
            rule::OPEN_CONSTRUCTOR.require()?;
            return Ok(open_equation(terms, left, right));
        }
        if self.is_small(terms, terms.sort(left)) {
            rule::TAG_DATATYPE.require()?;
            return fields_agree(terms, left, right);
        }
        rule::NUMBER_DATATYPE.require()?;
        let [left, right] = [left, right].map(|variable| self.identity(terms, variable));
        Ok(terms.eq(left, right))
    }

    fn identity(&mut self, terms: &mut Terms, variable: Term) -> Term {
        *self.identities.entry(variable).or_insert_with(|| terms.variable("identity", Sort::Int))
    }

    fn is_small(&mut self, terms: &Terms, sort: Sort) -> bool {
        *self.is_small.entry(sort).or_insert_with(|| is_small(terms, sort))
    }

    /// Orders the identities of all fields so far.
    fn deny_cycles(&mut self, round: &mut Round) -> Ticked<()> {
        for (selector, whole, field) in std::mem::take(&mut self.nestings) {
            let terms = round.terms();
            let is_part = terms.app(Op::Test(terms.sorts.owner(selector).0), &[whole]);
            let [whole, field] = [whole, field].map(|variable| self.identity(terms, variable));
            let is_lower = terms.lt(field, whole);
            let lemma = terms.implies(is_part, is_lower);
            rule::DATATYPE_CYCLE.require()?;
            round.add_lemma(lemma);
        }
        Ok(())
    }
}

/// A tester or a selector on a constructor or a conditional.
fn look_into(terms: &mut Terms, ledger: &mut Ledger, term: Term, record: Term) -> Term {
    let op = terms.op(term);
    match (op, terms.op(record)) {
        (Op::Test(wanted), Op::Construct(found)) => Term::from_bool(wanted == found),
        (Op::Field(selector), Op::Construct(found)) => match terms.sorts.owner(selector) {
            (wanted, position) if wanted == found => terms.args(record)[position],
            _ => ledger.application(terms, op, &[record], terms.sort(term)),
        },
        _ => {
            let [condition, then, otherwise] = terms.operands(record);
            let [then, otherwise] = [then, otherwise].map(|branch| terms.app(op, &[branch]));
            terms.ite(condition, then, otherwise)
        }
    }
}

/// An equation of which a side is a conditional or a constructor.
fn open_equation(terms: &mut Terms, left: Term, right: Term) -> Term {
    let opens_first = terms.op(left) == Op::Ite || terms.is_var(right);
    let (whole, other) = if opens_first { (left, right) } else { (right, left) };
    match (terms.op(whole), terms.op(other)) {
        (Op::Construct(first), Op::Construct(second)) if first != second => Term::FALSE,
        (Op::Construct(constructor), _) => {
            let mut conjuncts = vec![terms.app(Op::Test(constructor), &[other])];
            for (selector, part) in terms.sorts.selectors(constructor).zip(terms.copy_args(whole)) {
                let field = terms.app(Op::Field(selector), &[other]);
                conjuncts.push(terms.eq(field, part));
            }
            terms.and(&conjuncts)
        }
        _ => {
            let [condition, then, otherwise] = terms.operands(whole);
            let [then, otherwise] = [then, otherwise].map(|branch| terms.eq(branch, other));
            terms.ite(condition, then, otherwise)
        }
    }
}

/// The formula that two variables have the same constructor, and the same fields under it.
fn fields_agree(terms: &mut Terms, left: Term, right: Term) -> Ticked<Term> {
    let mut conjuncts = Vec::new();
    for constructor in terms.sorts.constructors(terms.sort(left)) {
        charge(1 + terms.sorts.selectors(constructor).len())?;
        let [is_left, is_right] = [left, right].map(|side| terms.app(Op::Test(constructor), &[side]));
        let mut alike = Args::from_slice(&[is_right]);
        for selector in terms.sorts.selectors(constructor) {
            let [left, right] = [left, right].map(|side| terms.app(Op::Field(selector), &[side]));
            alike.push(terms.eq(left, right));
        }
        let alike = terms.and(&alike);
        conjuncts.push(terms.implies(is_left, alike));
    }
    Ok(terms.and(&conjuncts))
}

/// Counts through arrays and sequences too, so that no recursive sort is small.
fn is_small(terms: &Terms, sort: Sort) -> bool {
    let (mut parts, mut next) = (vec![sort], 0);
    while next < parts.len() && parts.len() <= MOST_COMPARED_FIELDS {
        match parts[next] {
            part @ (Sort::Array(_) | Sort::Seq(_)) => parts.extend(terms.sorts.arguments(part)),
            part => parts.extend(
                terms.sorts.constructors(part).flat_map(|constructor| terms.sorts.field_sorts(constructor)),
            ),
        }
        next += 1;
    }
    parts.len() <= MOST_COMPARED_FIELDS
}
