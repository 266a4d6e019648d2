//! Uninterpreted functions, by congruence on demand.
//!
//! Each application is a variable. Only where a model gives equal arguments different results is a lemma added. That
//! also serves what other theories leave open, such as a division by zero or a selector of another constructor.

mod congruence;
mod crowds;
mod languages;

use indexmap::IndexMap;
use plait_budget::Ticked;
use plait_rules::table::theories::{LOWER_FUNCTION, LOWER_OPAQUE};
use plait_rules::{detail, log};
use plait_term::{Op, Sort, Term, Terms, Value};
use rustc_hash::FxBuildHasher;

use crate::ledger::Ledger;
use crate::round::Round;
use crate::theory::Theory;
use congruence::{Application, Congruences};
use crowds::Crowds;

/// Up to this many applications that a model confuses get a lemma for each pair, and more get a chain.
const MOST_PAIRED: usize = 8;

#[derive(Default)]
pub(crate) struct Functions;

impl Theory for Functions {
    fn reduce(&mut self, terms: &mut Terms, ledger: &mut Ledger, term: Term) -> Ticked<Term> {
        let (op, sort) = (terms.op(term), terms.sort(term));
        let result = if let Op::Call(_) = op {
            LOWER_FUNCTION.require()?;
            ledger.application(terms, op, &terms.copy_args(term), sort)
        } else {
            LOWER_OPAQUE.require()?;
            terms.variable("opaque", sort)
        };
        log::describe(|| detail![term, " becomes ", result]);
        Ok(result)
    }

    fn refine(&mut self, round: &mut Round) -> Ticked<()> {
        let (mut crowds, mut congruences) = (Crowds::default(), None);
        for (op, classes) in classes(round)? {
            for class in classes.into_values().filter(|class| class.len() > 1) {
                let results =
                    class.iter().map(|&(_, result)| round.value(result)).collect::<Ticked<Vec<_>>>()?;
                if results.iter().all(|result| *result == results[0]) {
                    continue;
                }
                // The next model would only confuse another pair of them.
                let all = round.ledger.applications.of(op).map(|(args, result)| (args.clone(), result));
                let all: Vec<Application> = all.take(MOST_PAIRED + 1).collect();
                let is_plain = class[0].0.iter().all(|&arg| is_cheap_to_compare(round.terms().sort(arg)));
                let class = if all.len() <= MOST_PAIRED && is_plain && matches!(op, Op::Call(_)) {
                    all
                } else {
                    class
                };
                let congruences = congruences.get_or_insert_with(|| Congruences::new(round));
                let reach = if class.len() <= MOST_PAIRED { MOST_PAIRED } else { 1 };
                for (index, later) in class.iter().enumerate() {
                    for earlier in &class[index.saturating_sub(reach)..index] {
                        congruences.add(round, earlier, later)?;
                    }
                }
                if class.len() > MOST_PAIRED && matches!(op, Op::Call(_)) {
                    class.windows(2).try_for_each(|pair| crowds.separate(round, &pair[0].0, &pair[1].0))?;
                }
            }
        }
        crowds.guess(round);
        languages::refine(round)
    }
}

fn is_cheap_to_compare(sort: Sort) -> bool {
    !matches!(sort, Sort::Datatype(_) | Sort::Array(_))
}

/// The applications of one operator, by the values of their arguments.
type Classes = IndexMap<Vec<Value>, Vec<Application>, FxBuildHasher>;

fn classes(round: &mut Round) -> Ticked<Vec<(Op, Classes)>> {
    let Round { oracle, ledger, model, evaluator, .. } = round;
    let terms = oracle.terms();
    let mut all = Vec::new();
    for (op, graph) in ledger.applications.graphs() {
        let mut classes = Classes::default();
        for (args, &result) in graph {
            if !languages::has_language(terms, args) {
                let values = args.iter().map(|&arg| evaluator.value(terms, model, ledger.normal_form(arg)));
                classes.entry(values.collect::<Ticked<_>>()?).or_default().push((args.clone(), result));
            }
        }
        all.push((op, classes));
    }
    Ok(all)
}

/// Writes the applications into the model. Where they clash, the first one counts.
pub(crate) fn fill_tables(round: &mut Round) -> Ticked<()> {
    for (op, classes) in classes(round)? {
        for (arguments, class) in classes {
            let result = round.value(class[0].1)?;
            round.model.table_mut(op).insert(arguments, result);
        }
    }
    Ok(())
}
