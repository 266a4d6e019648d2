//! The rule `columns`: linear constraints on numerals, decided by reading all of them from the last digit on.

mod backwards;
mod found;
mod problem;
mod rows;
mod search;

use crate::languages::Languages;
use crate::{Checked, Term, Terms};

/// Each numeral, and the code points of its digits.
pub type Numerals = Vec<(Term, Vec<u32>)>;

/// Short strings of digits for the numerals of `clause` that make all its literals false, or `None` if the rule
/// accepts it. A clause that has not the rule's shape is invalid.
pub fn counterexample(
    terms: &mut Terms,
    languages: &mut Languages,
    clause: &[Term],
) -> Checked<Option<Numerals>> {
    if clause.contains(&Term::TRUE) {
        return Ok(None);
    }
    let problem = problem::Problem::read(terms, languages, clause)?;
    let words = search::solve(&mut terms.budget, &problem)?;
    Ok(words.map(|words| problem.numerals.iter().map(|numeral| numeral.term).zip(words).collect()))
}
