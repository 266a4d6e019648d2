//! The transducers that users write as recursive predicates on an input and an output.
//!
//! Most are functions of their input, and the solver treats them like any other string function. The others are
//! true relations. Those are solved through their runs: two words are related exactly if some run, spelt as a
//! word, has them as its input and its output, and both of these are functions of the run.

mod clauses;
mod functional;
mod runs;

use plait_automata::{Nfa, Re, Regexes, Transducer};
use plait_budget::Ticked;

pub use clauses::{Clause, Head, compile};
pub use functional::as_function;
pub use runs::Runs;

/// A transducer with at most one result for each word, made total by the empty word.
pub struct PartialFunction {
    pub domain: Nfa,
    pub total: Transducer,
}

impl PartialFunction {
    /// Every move of `partial` reads a letter.
    fn new(partial: &Transducer) -> Ticked<Self> {
        let mut regexes = Regexes::default();
        let domain = partial.pre_image(Re::ALL, &mut regexes)?;
        let outside = regexes.complement(domain);
        let outside = regexes.dfa(outside)?;
        let total =
            Transducer::explore((Some(0), outside.initial().first().copied()), |&(own, other), exits| {
                if let Some(own) = own.map(|state| partial.exits(state)) {
                    for edge in &own.reading {
                        exits.read(edge.lo, edge.hi, &edge.to.output, (Some(edge.to.state), None));
                    }
                    exits.endings.clone_from(&own.endings);
                }
                if let Some(other) = other {
                    for edge in outside.edges(other) {
                        exits.read(edge.lo, edge.hi, &[], (None, Some(edge.to)));
                    }
                    if outside.is_accepting(other) {
                        exits.accept(&[]);
                    }
                }
                Ok(())
            })?;
        Ok(PartialFunction { domain: regexes.nfa(domain)?, total: total.shrink()? })
    }
}
