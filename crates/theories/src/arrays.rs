//! Arrays, and sets as arrays of Booleans.
//!
//! A read goes through writes, conditionals and the operators on sets, down to the variables, each of which is an
//! uninterpreted function. An equation is a Boolean variable. If it is false, the arrays differ at a new index. If it is
//! true and a model breaks it, it is instantiated: at the indices in use, and at one that nothing writes, which stands
//! for all the rest. In a model, a variable has its value at that index wherever it is not read.

use std::collections::BTreeMap;

use indexmap::{IndexMap, IndexSet};
use plait_budget::{Ticked, charge, tick};
use plait_rules::table::theories as rule;
use plait_term::{Args, ArrayOp, Op, Sort, Symbol, Term, TermMap, Terms};
use rustc_hash::FxBuildHasher;

use crate::ledger::Ledger;
use crate::round::Round;
use crate::theory::{Theory, Valuation};

/// While there are no more pairs of an equation and an index, all are instantiated at once, which saves rounds.
const MOST_EAGER_INSTANCES: usize = 400;
/// Arrays with no more indices are compared at each.
const MOST_LISTED_INDICES: u64 = 4;

#[derive(Default)]
pub(crate) struct Arrays {
    functions: TermMap<Symbol>,
    families: IndexMap<Sort, Family, FxBuildHasher>,
}

/// What is known of the arrays of one sort.
#[derive(Default)]
struct Family {
    /// The variable for each, and its sides.
    equations: Vec<(Term, [Term; 2])>,
    /// Those that are read or written.
    indices: IndexSet<Term, FxBuildHasher>,
    written: IndexSet<Term, FxBuildHasher>,
    /// An index, and how many of the written ones it is known to differ from.
    unwritten: Option<(Term, usize)>,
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
        let unwritten = self.families.get(&sort).and_then(|family| family.unwritten);
        let unwritten = unwritten.map(|(index, _)| valuation.ledger.normal_form(index));
        let mut default = valuation.terms.default_constant(valuation.terms.sorts.element(sort));
        let (mut entries, ledger) = (BTreeMap::new(), valuation.ledger);
        let reads = self
            .functions
            .get(&variable)
            .into_iter()
            .flat_map(|&read| ledger.applications.of(Op::Call(read)));
        for (index, element) in reads {
            let element = valuation.constant(element)?;
            entries.entry(valuation.constant(index[0])?).or_insert(element);
            if unwritten == Some(index[0]) {
                default = element;
            }
        }
        valuation.terms.array(sort, default, entries)
    }

    fn refine(&mut self, round: &mut Round) -> Ticked<()> {
        self.families.iter_mut().try_for_each(|(&sort, family)| family.refine(round, sort))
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
            let at = |number| terms.nth_constant(index_sort, number).map(|index| agree_at(terms, sides, index));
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

impl Family {
    fn note_written(&mut self, indices: impl IntoIterator<Item = Term>) {
        for index in indices {
            self.indices.insert(index);
            self.written.insert(index);
        }
    }

    fn refine(&mut self, round: &mut Round, sort: Sort) -> Ticked<()> {
        let (mut asserted, mut broken) = (Vec::new(), Vec::new());
        for &(are_equal, [left, right]) in &self.equations {
            if round.holds(are_equal)? {
                asserted.push((are_equal, [left, right]));
                if round.value(left)? != round.value(right)? {
                    broken.push((are_equal, [left, right]));
                }
            }
        }
        if broken.is_empty() {
            return Ok(());
        }
        let mut places = Vec::new();
        for &index in &self.indices {
            places.push((index, round.value(index).map(|value| round.terms().constant(&value))?));
        }
        let lemmas = round.lemmas.len();
        let is_eager = asserted.len() * places.len() <= MOST_EAGER_INSTANCES;
        for (are_equal, sides) in if is_eager { asserted } else { broken.clone() } {
            let (left, right) = (round.value(sides[0])?.other(), round.value(sides[1])?.other());
            for &(index, place) in &places {
                tick()?;
                if is_eager
                    || round.terms().array_element(left, place) != round.terms().array_element(right, place)
                {
                    instantiate(round, are_equal, sides, index)?;
                }
            }
        }
        if round.lemmas.len() == lemmas && !round.has_progress() {
            self.reach_other_indices(round, sort)?;
        }
        Ok(())
    }

    /// For equations that hold at every index in use, and are broken all the same.
    fn reach_other_indices(&mut self, round: &mut Round, sort: Sort) -> Ticked<()> {
        let index_sort = round.terms().sorts.index(sort);
        let others = match round.terms().sorts.count(index_sort) {
            Some(count) if count <= 2 * self.indices.len() as u64 => (0..count)
                .map(|number| round.terms().nth_constant(index_sort, number))
                .collect::<Ticked<_>>()?,
            _ if round.terms().sorts.is_finite_set(sort) => Vec::new(),
            _ if self.unwritten.is_some_and(|(_, known)| known == self.written.len()) => Vec::new(),
            _ => vec![self.new_unwritten(round, index_sort)?],
        };
        for &(are_equal, sides) in &self.equations {
            others.iter().try_for_each(|&index| instantiate(round, are_equal, sides, index))?;
        }
        Ok(())
    }

    /// A new variable each time, since a later write may mention the last one.
    fn new_unwritten(&mut self, round: &mut Round, sort: Sort) -> Ticked<Term> {
        let terms = round.terms();
        let index = terms.variable("unwritten", sort);
        self.unwritten = Some((index, self.written.len()));
        let apart: Vec<Term> = self.written.iter().map(|&written| terms.ne(index, written)).collect();
        let apart = terms.and(&apart);
        rule::UNWRITTEN_INDEX.require()?;
        // A model may make a declared sort so small that every index is written.
        if round.terms().sorts.has_declared_part(sort) {
            round.guess(&[apart]);
            round.give_up("arrays that can be equal only if a declared sort is small");
        } else {
            round.add_lemma(apart);
        }
        Ok(index)
    }
}

fn select(terms: &mut Terms, array: Term, index: Term) -> Term {
    terms.app(Op::Array(ArrayOp::Select), &[array, index])
}

/// What is read at the index after the entry, an index and an element, has been written over `below`.
fn overwritten(terms: &mut Terms, below: Term, entry: &[Term], index: Term) -> Term {
    let is_hit = terms.eq(entry[0], index);
    terms.ite(is_hit, entry[1], below)
}

fn agree_at(terms: &mut Terms, sides: [Term; 2], index: Term) -> Term {
    let [left, right] = sides.map(|array| select(terms, array, index));
    terms.eq(left, right)
}

fn instantiate(round: &mut Round, are_equal: Term, sides: [Term; 2], index: Term) -> Ticked<()> {
    let agree = agree_at(round.terms(), sides, index);
    let lemma = round.terms().implies(are_equal, agree);
    rule::ARRAY_AGREEMENT.require()?;
    round.add_lemma(lemma);
    Ok(())
}
