//! Congruence lemmas. Each is followed by those that it is likely to lead to, which would otherwise take a round each.

use plait_budget::{Ticked, tick};
use plait_rules::table::theories::CONGRUENCE;
use plait_term::{Args, Op, Term, TermMap};

use crate::round::Round;

/// The arguments and the result.
pub(super) type Application = (Args, Term);

/// For the applications of one round.
pub(super) struct Congruences {
    /// For each term, the applications of declared functions that have it as an argument, with its position.
    parents: TermMap<Vec<(Op, usize, Application)>>,
    /// How many more pairs of parents may be looked at.
    allowance: usize,
}

impl Congruences {
    pub fn new(round: &Round) -> Congruences {
        let mut all = Congruences { parents: TermMap::default(), allowance: 0 };
        for (op, graph) in round.ledger.applications.graphs().filter(|(op, _)| matches!(op, Op::Call(_))) {
            for (args, &result) in graph {
                for (position, &arg) in args.iter().enumerate() {
                    all.parents.entry(arg).or_default().push((op, position, (args.clone(), result)));
                    all.allowance += 1;
                }
            }
        }
        all
    }

    /// For two applications of one operator, and then for those of one function to their results.
    pub fn add(&mut self, round: &mut Round, left: &Application, right: &Application) -> Ticked<()> {
        let mut pairs = vec![(left, right)];
        while let Some(((left, left_result), (right, right_result))) = pairs.pop() {
            tick()?;
            let terms = round.terms();
            let mut cases: Args =
                left.iter().zip(right).map(|(&left, &right)| terms.ne(left, right)).collect();
            cases.push(terms.eq(*left_result, *right_result));
            let lemma = terms.or(&cases);
            if lemma == Term::TRUE || round.lemmas.contains(&lemma) {
                continue;
            }
            CONGRUENCE.require()?;
            round.add_lemma(lemma);
            let parents =
                |result: &Term| self.parents.get(&round.ledger.normal_form(*result)).into_iter().flatten();
            let above =
                parents(left_result).flat_map(|left| parents(right_result).map(move |right| (left, right)));
            for ((op, position, left), (other_op, other_position, right)) in above.take(self.allowance) {
                self.allowance -= 1;
                if (op, position) == (other_op, other_position) {
                    pairs.push((left, right));
                }
            }
        }
        Ok(())
    }
}
