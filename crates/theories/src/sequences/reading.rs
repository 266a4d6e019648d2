//! Lengths and elements, found without spelling the sequence.

use plait_budget::{Ticked, charge, deeper};
use plait_rules::table::sequences as rule;
use plait_term::{Op, SeqOp, Sort, Term, Terms};

use super::Family;
use crate::ledger::Ledger;

/// How many parts one read may look into. Nested concatenations can have exponentially many places.
const MOST_VISITED: usize = 2000;

/// Folds numerals, so that a fixed position selects its element at once.
fn plus(terms: &mut Terms, left: Term, right: Term) -> Term {
    match (terms.as_int(left), terms.as_int(right)) {
        (Some(left), Some(right)) => terms.int(left + right),
        _ => terms.add(&[left, right]),
    }
}

fn minus(terms: &mut Terms, left: Term, right: Term) -> Term {
    let negated = terms.neg(right);
    plus(terms, left, negated)
}

impl Family {
    /// Notes the length of a sequence whose operands have theirs.
    pub(super) fn measure(&mut self, terms: &mut Terms, ledger: &mut Ledger, sequence: Term) -> Ticked<()> {
        let (args, lengths) = (terms.copy_args(sequence), &self.lengths);
        let length = match terms.op(sequence) {
            Op::Var(name) => {
                let string = terms.variable(&terms.declaration(name).name.clone(), Sort::String);
                self.variables.insert(sequence, string);
                terms.len(string)
            }
            Op::SeqOf(_) => terms.int(args.len()),
            Op::Ite => terms.ite(args[0], lengths[&args[1]], lengths[&args[2]]),
            Op::Seq(SeqOp::Concat) => {
                args.iter().fold(Term::ZERO, |sum, part| plus(terms, sum, lengths[part]))
            }
            Op::Seq(SeqOp::Reverse) => lengths[&args[0]],
            Op::Seq(SeqOp::Update) => {
                self.positions.insert(args[1]);
                lengths[&args[0]]
            }
            Op::Seq(SeqOp::Extract) => {
                let (whole, offset, wanted) = (lengths[&args[0]], args[1], args[2]);
                let rest = minus(terms, whole, offset);
                let (fits, is_proper) = (
                    terms.le(wanted, rest),
                    [terms.is_position(offset, whole), terms.le(Term::ZERO, wanted)],
                );
                let (is_proper, taken) = (terms.and(&is_proper), terms.ite(fits, wanted, rest));
                terms.ite(is_proper, taken, Term::ZERO)
            }
            _ => self.spell(terms, ledger, sequence).map(|string| terms.len(string))?,
        };
        self.lengths.insert(sequence, length);
        Ok(())
    }

    /// Outside the sequence, the element is any function of the two arguments.
    pub(super) fn nth(
        &mut self,
        terms: &mut Terms,
        ledger: &mut Ledger,
        sequence: Term,
        position: Term,
    ) -> Ticked<Term> {
        let is_inside = terms.is_position(position, self.lengths[&sequence]);
        let inside = self.element(terms, ledger, sequence, position)?;
        if is_inside == Term::TRUE {
            return Ok(inside);
        }
        let outside =
            ledger.application(terms, Op::Seq(SeqOp::Nth), &[sequence, position], terms.sort(inside));
        Ok(terms.ite(is_inside, inside, outside))
    }

    /// The element at a position, provided that this is inside the sequence.
    pub(super) fn element(
        &mut self,
        terms: &mut Terms,
        ledger: &mut Ledger,
        sequence: Term,
        position: Term,
    ) -> Ticked<Term> {
        self.positions.insert(position);
        Reader { family: self, terms, ledger, visited: 0 }.read(sequence, position)
    }
}

struct Reader<'a> {
    family: &'a mut Family,
    terms: &'a mut Terms,
    ledger: &'a mut Ledger,
    visited: usize,
}

impl Reader<'_> {
    fn read(&mut self, sequence: Term, position: Term) -> Ticked<Term> {
        if let Some(&element) = self.family.reads.get(&(sequence, position)) {
            return Ok(element);
        }
        let element = match deeper(|| self.look_into(sequence, position))? {
            Some(element) => element,
            None => self.family.apply_reader(self.terms, self.ledger, sequence, position)?,
        };
        self.family.reads.insert((sequence, position), element);
        Ok(element)
    }

    fn look_into(&mut self, sequence: Term, position: Term) -> Ticked<Option<Term>> {
        let (op, args) = (self.terms.op(sequence), self.terms.copy_args(sequence));
        charge(1 + args.len() / 16)?;
        let is_opaque = matches!(op, Op::Var(_) | Op::Seq(SeqOp::Replace | SeqOp::ReplaceAll));
        if is_opaque || self.visited > MOST_VISITED || !rule::READ_SEQUENCE.applies() {
            return Ok(None);
        }
        self.visited += 1;
        Ok(Some(match op {
            Op::SeqOf(_) => self.among(&args, position, self.terms.sorts.element(self.family.sort))?,
            Op::Ite => {
                let (then, otherwise) = (self.read(args[1], position)?, self.read(args[2], position)?);
                self.terms.ite(args[0], then, otherwise)
            }
            Op::Seq(SeqOp::Concat) => self.in_parts(&args, position)?,
            Op::Seq(SeqOp::Extract) => {
                let shifted = plus(self.terms, args[1], position);
                self.read(args[0], shifted)?
            }
            Op::Seq(SeqOp::Reverse) => {
                let last = plus(self.terms, self.family.lengths[&sequence], Term::MINUS_ONE);
                let mirrored = minus(self.terms, last, position);
                self.read(args[0], mirrored)?
            }
            Op::Seq(SeqOp::Update) => {
                let (start, length) = (args[1], self.family.lengths[&args[2]]);
                let within = minus(self.terms, position, start);
                let is_written = match length {
                    Term::ONE => self.terms.eq(position, start),
                    _ => {
                        let conditions =
                            [self.terms.le(Term::ZERO, start), self.terms.is_position(within, length)];
                        self.terms.and(&conditions)
                    }
                };
                let (new, old) = (self.read(args[2], within)?, self.read(args[0], position)?);
                self.terms.ite(is_written, new, old)
            }
            _ => unreachable!("{op:?} makes no sequence"),
        }))
    }

    fn among(&mut self, elements: &[Term], position: Term, sort: Sort) -> Ticked<Term> {
        let fixed = self.terms.as_int(position).map(|position| elements.get(usize::try_from(position).ok()?));
        let Some((&last, others)) = elements.split_last() else {
            return Ok(self.terms.default_constant(sort));
        };
        if let Some(element) = fixed {
            return Ok(*element.unwrap_or(&last));
        }
        charge(elements.len())?;
        Ok(others.iter().enumerate().rfold(last, |later, (at, &element)| {
            let at = self.terms.int(at);
            let is_here = self.terms.le(position, at);
            self.terms.ite(is_here, element, later)
        }))
    }

    fn in_parts(&mut self, parts: &[Term], position: Term) -> Ticked<Term> {
        let (mut start, mut cases) = (Term::ZERO, Vec::new());
        for (at, &part) in parts.iter().enumerate() {
            charge(1)?;
            let (within, end) =
                (minus(self.terms, position, start), plus(self.terms, start, self.family.lengths[&part]));
            let is_here = if at + 1 == parts.len() { Term::TRUE } else { self.terms.lt(position, end) };
            if is_here != Term::FALSE {
                cases.push((is_here, self.read(part, within)?));
            }
            if is_here == Term::TRUE {
                break;
            }
            start = end;
        }
        let (_, last) = cases.pop().expect("the last part is a case");
        Ok(cases.into_iter().rfold(last, |later, (is_here, element)| self.terms.ite(is_here, element, later)))
    }
}
