//! Conversions of case. They go inward, until each is around a term that the rewriter cannot open.

use plait_automata::CharSet;
use plait_budget::Ticked;
use plait_rules::table::operators as rule;
use plait_term::function::Case;
use plait_term::{Args, Function, Op, Term};

use super::builder::{Builder, Rewritten};

const UPPER: Op = Op::Apply(Function::TO_UPPER);

impl Builder<'_> {
    pub(super) fn convert_case(&mut self, function: Function, subject: Term) -> Rewritten {
        let (convert, args) = (Op::Apply(function), self.terms.copy_args(subject));
        Ok(Some(match self.terms.op(subject) {
            Op::Concat if rule::CASE_OF_CONCAT.applies() => {
                let parts = args.iter().map(|&part| self.make(convert, &[part])).collect::<Ticked<Args>>()?;
                self.join(&parts)?
            }
            Op::Apply(Function::TO_LOWER | Function::TO_UPPER) if rule::CASE_TWICE.applies() => {
                self.make(convert, &args)?
            }
            reverse @ Op::Apply(Function::REVERSE) if rule::CASE_OF_REVERSE.applies() => {
                let converted = self.make(convert, &args)?;
                self.make(reverse, &[converted])?
            }
            Op::FromInt if rule::CASE_OF_NUMERAL.applies() => subject,
            _ => return Ok(None),
        }))
    }

    /// An equation of which the first side is a conversion.
    pub(super) fn case_equation(&mut self, side: Term, other: Term) -> Rewritten {
        let ((subject, changed), (other_subject, also_changed)) =
            (self.unconverted(side), self.unconverted(other));
        if subject == other_subject && side != other && rule::CASE_UNCHANGED.applies() {
            let kept = self.terms.regexes.class(changed.union(&also_changed).complement());
            let language = self.terms.regexes.star(kept);
            return self.member(subject, language).map(Some);
        }
        if [side, other].map(|side| self.terms.op(side)) != [UPPER; 2] || !rule::CASELESS_EQUATION.applies() {
            return Ok(None);
        }
        let left = self.make(Op::Apply(Function::TO_LOWER), &[subject])?;
        let right = self.make(Op::Apply(Function::TO_LOWER), &[other_subject])?;
        self.eq(left, right).map(Some)
    }

    /// The string without its conversion, if it has one, and the letters that this changes.
    fn unconverted(&self, string: Term) -> (Term, CharSet) {
        match self.terms.extension::<Case>(string) {
            Some(case) => (self.terms.args(string)[0], case.changed_letters()),
            None => (string, CharSet::empty()),
        }
    }
}
