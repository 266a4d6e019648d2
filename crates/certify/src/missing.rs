//! Why there is no certificate.

use std::fmt;

use plait_check::{Op, Term, Terms};
use rustc_hash::FxHashSet;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Missing {
    /// The checker does not take the script.
    Script(String),
    /// The search failed, on premises with this operator, whose meaning the calculus lacks.
    Meaning(String),
    /// A case remains that no tactic has a lemma for.
    Lemma,
    Patience,
    /// The checker refused what the prover wrote.
    Acceptance(String),
}

impl fmt::Display for Missing {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Missing::Script(why) => write!(formatter, "the checker cannot read the script: {why}"),
            Missing::Meaning(operator) => write!(formatter, "no rule for `{operator}`"),
            Missing::Lemma => formatter.write_str("no rule refutes a remaining case"),
            Missing::Patience => formatter.write_str("no proof within the prover's limit on work"),
            Missing::Acceptance(why) => write!(formatter, "the checker refused the certificate: {why}"),
        }
    }
}

/// An innermost opaque operator. Those around it may be opaque only because of it.
pub fn meaning(terms: &Terms, premises: &[Term]) -> Option<Missing> {
    let (mut open, mut seen) = (premises.to_vec(), FxHashSet::default());
    while let Some(term) = open.pop() {
        if seen.insert(term.positive()) {
            open.extend(terms.args(term));
        }
    }
    let opaque = seen.into_iter().filter_map(|term| match terms.op(term) {
        Op::Opaque(head) if &**head != "holds" => {
            Some((terms.args(term).is_empty() && !head.contains(' '), term, head))
        }
        _ => None,
    });
    let (_, _, head) = opaque.min()?;
    let name = head.split([' ', '(', ')']).find(|word| !["", "_", "as"].contains(word))?;
    Some(Missing::Meaning(name.into()))
}
