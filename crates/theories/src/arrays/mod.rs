//! Arrays, and sets as arrays of Booleans.
//!
//! A read goes through writes, conditionals and the operators on sets, down to the variables, each of which is an
//! uninterpreted function. An equation is a Boolean variable. If it is false, the arrays differ at a new index. If it is
//! true and a model breaks it, it is instantiated: at the indices where it fails, and at one that nothing writes, which stands
//! for all the rest. In a model, a variable is what an equation says, or else has its value at that index wherever
//! it is not read.

mod family;

use std::collections::BTreeMap;

use indexmap::{IndexMap, IndexSet};
use plait_budget::{Ticked, charge};
use plait_rules::table::theories as rule;
use plait_term::{Args, ArrayOp, Op, Sort, Symbol, Term, TermMap, Terms};
use rustc_hash::FxBuildHasher;

use crate::ledger::Ledger;
use crate::round::Round;
use crate::theory::{Theory, Valuation};
use family::{Family, agree_at, select};

/// Arrays with no more indices are compared at each.
const MOST_LISTED_INDICES: u64 = 4;

#[derive(Default)]
pub(crate) struct Arrays {
    functions: TermMap<Symbol>,
    families: IndexMap<Sort, Family, FxBuildHasher>,
}

impl Theory for Arrays {
    fn reduce(&mut self, terms: &mut Terms, ledger: &mut Ledger, term: Term) -> Ticked<Term> {
        match (terms.op(term), &terms.copy_args(term)[..]) {
            (Op::Eq, &[left, right]) => return self.equation(terms, ledger, [left, right]),
            (Op::Array(ArrayOp::Select), &[array, index]) => return self.read(terms, ledger, array, index),
            (Op::Array(ArrayOp::Store), &[_, index, _]) => self.family(terms, term).note_written([index]),
            (Op::ArrayOf(_), _) => {
                self.family(terms, term).note_written(terms.array_parts(term).1.into_keys())
            }
            _ => {}
        }
        Ok(term)
    }

    fn value(&self, valuation: &mut Valuation, variable: Term) -> Ticked<Term> {
        let sort = valuation.terms.sort(variable);
        let family = self.families.get(&sort);
        if let Some(&definition) = family.and_then(|family| family.definitions.get(&variable)) {
            return valuation.constant(definition);
        }
        let unwritten =
            family.and_then(|family| family.unwritten).map(|(index, _)| valuation.ledger.normal_form(index));
        let mut default = valuation.terms.default_constant(valuation.terms.sorts.element(sort));
        let mut entries = BTreeMap::new();
        for (index, element) in reads(&self.functions, valuation.ledger, variable) {
            let element = valuation.constant(element)?;
            entries.entry(valuation.constant(index)?).or_insert(element);
            if unwritten == Some(index) {
                default = element;
            }
        }
        valuation.terms.array(sort, default, entries)
    }

    fn inspect(&mut self, round: &mut Round) -> Ticked<()> {
        self.families.values_mut().try_for_each(|family| family.choose_definitions(round))
    }

    fn refine(&mut self, round: &mut Round) -> Ticked<()> {
        for (&sort, family) in &mut self.families {
            let mut failing = IndexSet::default();
            for &variable in family.definitions.keys() {
                let reads: Vec<(Term, Term)> = reads(&self.functions, round.ledger, variable).collect();
                for (index, element) in reads {
                    let (array, place) = (round.constant(variable)?, round.constant(index)?);
                    if round.terms().array_element(array, place) != round.constant(element)? {
                        failing.insert(index);
                    }
                }
            }
            family.refine(round, sort, failing)?;
        }
        Ok(())
    }
}

impl Arrays {
    fn family(&mut self, terms: &Terms, array: Term) -> &mut Family {
        self.families.entry(terms.sort(array)).or_default()
    }

    fn equation(&mut self, terms: &mut Terms, ledger: &mut Ledger, sides: [Term; 2]) -> Ticked<Term> {
        let index_sort = terms.sorts.index(terms.sort(sides[0]));
        if let Some(count @ ..=MOST_LISTED_INDICES) = terms.sorts.count(index_sort) {
            rule::ARRAY_AGREEMENT.require()?;
            let at =
                |number| terms.nth_constant(index_sort, number).map(|index| agree_at(terms, sides, index));
            let agreements = (0..count).map(at).collect::<Ticked<Args>>()?;
            return Ok(terms.and(&agreements));
        }
        let are_equal = terms.variable("equal", Sort::Bool);
        self.family(terms, sides[0]).equations.push((are_equal, sides));
        let witness = terms.variable("difference", index_sort);
        let agree = agree_at(terms, sides, witness);
        rule::ARRAY_DIFFERENCE.require()?;
        ledger.assume(terms.eq(are_equal, agree));
        Ok(are_equal)
    }

    fn read(&mut self, terms: &mut Terms, ledger: &mut Ledger, array: Term, index: Term) -> Ticked<Term> {
        self.family(terms, array).indices.insert(index);
        let (op, args) = (terms.op(array), terms.copy_args(array));
        if let Op::Var(_) = op {
            let sort = terms.sorts.element(terms.sort(array));
            let function = *self.functions.entry(array).or_insert_with(|| terms.declare("read", sort));
            return Ok(ledger.application(terms, Op::Call(function), &[index], sort));
        }
        rule::READ_OVER_WRITE.require()?;
        let mut reads =
            |arrays: &[Term]| -> Args { arrays.iter().map(|&array| select(terms, array, index)).collect() };
        let (connective, operands) = match op {
            Op::Array(ArrayOp::Union) => (Op::Or, reads(&args)),
            Op::Array(ArrayOp::Inter) => (Op::And, reads(&args)),
            Op::Array(ArrayOp::Complement) => (Op::Not, reads(&args)),
            Op::Ite => (Op::Ite, [&args[..1], &reads(&args[1..])].concat().into()),
            Op::Array(ArrayOp::Store) => {
                let below = reads(&args[..1])[0];
                return Ok(overwritten(terms, below, &args[1..], index));
            }
            _ => {
                charge(args.len())?;
                return Ok(args[1..]
                    .chunks(2)
                    .fold(args[0], |below, entry| overwritten(terms, below, entry, index)));
            }
        };
        Ok(terms.build(connective, &operands))
    }
}

/// Each index at which a variable is read, and the result.
fn reads<'a>(
    functions: &TermMap<Symbol>,
    ledger: &'a Ledger,
    variable: Term,
) -> impl Iterator<Item = (Term, Term)> + use<'a> {
    let applications = functions.get(&variable).map(|&function| ledger.applications.of(Op::Call(function)));
    applications.into_iter().flatten().map(|(index, element)| (index[0], element))
}

/// What is read at the index after the entry, an index and an element, has been written over `below`.
fn overwritten(terms: &mut Terms, below: Term, entry: &[Term], index: Term) -> Term {
    let is_hit = terms.eq(entry[0], index);
    terms.ite(is_hit, entry[1], below)
}
