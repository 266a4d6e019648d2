//! Sequences as strings, and the link between their letters and the elements that are read.

use plait_budget::Ticked;
use plait_rules::table::sequences as rule;
use plait_term::{Args, Op, SeqOp, Term, Terms};

use super::Family;
use crate::ledger::Ledger;
use crate::operators::update;

impl Family {
    /// The string for a sequence. A term of another sort stands for itself.
    pub(super) fn spell(&mut self, terms: &mut Terms, ledger: &mut Ledger, root: Term) -> Ticked<Term> {
        rule::SEQUENCE_AS_STRING.require()?;
        let is_done = |part| terms.sort(part) != self.sort || self.strings.contains_key(&part);
        for sequence in terms.post_order_except(&[root], is_done)? {
            let string = self.spell_one(terms, ledger, sequence)?;
            self.strings.insert(sequence, string);
            for (position, element) in self.applied(ledger, sequence) {
                self.link(terms, ledger, string, position, element)?;
            }
        }
        Ok(self.strings.get(&root).copied().unwrap_or(root))
    }

    fn spell_one(&mut self, terms: &mut Terms, ledger: &mut Ledger, sequence: Term) -> Ticked<Term> {
        let args = terms.copy_args(sequence);
        let strings: Args = args.iter().map(|arg| *self.strings.get(arg).unwrap_or(arg)).collect();
        Ok(match terms.op(sequence) {
            Op::SeqOf(_) => {
                let letters = args.iter().map(|&element| self.alphabet.letter(terms, ledger, element));
                let letters = letters.collect::<Ticked<Args>>()?;
                terms.concat(&letters)
            }
            Op::Ite => terms.build(Op::Ite, &strings),
            Op::Seq(SeqOp::Update) => {
                update(terms, ledger, [strings[0], args[1], strings[2]], self.lengths[&args[2]])?
            }
            Op::Seq(op) => {
                self.alphabet.reserve_witnesses()?;
                terms.build(op.on_strings(), &strings)
            }
            _ => {
                self.alphabet.confine(terms, ledger, self.variables[&sequence])?;
                self.variables[&sequence]
            }
        })
    }

    /// The positions at which the reader of a sequence has been applied, and its results.
    pub(super) fn applied(&self, ledger: &Ledger, sequence: Term) -> Vec<(Term, Term)> {
        let reader = self.readers.get(&sequence).into_iter();
        reader
            .flat_map(|&reader| ledger.applications.of(Op::Call(reader)))
            .map(|(args, element)| (args[0], element))
            .collect()
    }

    /// A variable for the element at a position that has not been read before.
    pub(super) fn apply_reader(
        &mut self,
        terms: &mut Terms,
        ledger: &mut Ledger,
        sequence: Term,
        position: Term,
    ) -> Ticked<Term> {
        // Only a variable can be given whatever elements its reads ask for.
        if !terms.is_var(sequence) {
            self.spell(terms, ledger, sequence)?;
        }
        let sort = terms.sorts.element(self.sort);
        let reader = *self.readers.entry(sequence).or_insert_with(|| terms.declare("element", sort));
        let element = ledger.application(terms, Op::Call(reader), &[position], sort);
        if let Some(&string) = self.strings.get(&sequence) {
            self.link(terms, ledger, string, position, element)?;
        }
        Ok(element)
    }

    fn link(
        &mut self,
        terms: &mut Terms,
        ledger: &mut Ledger,
        string: Term,
        position: Term,
        element: Term,
    ) -> Ticked<()> {
        let letter = self.alphabet.letter(terms, ledger, element)?;
        let (length, found) = (terms.len(string), terms.at(string, position));
        let (is_inside, agree) = (terms.is_position(position, length), terms.eq(found, letter));
        rule::LETTER_AT.require()?;
        ledger.assume(terms.implies(is_inside, agree));
        Ok(())
    }
}
