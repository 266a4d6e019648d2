//! Conditions on the numbers of a string, as languages.

use plait_budget::Ticked;
use plait_check::{Function, Term};

use crate::lemma::{Argument, Axiom, schema};
use crate::store::Store;

/// Unless a literal of the argument's clause is true, the string is in the language.
#[derive(Clone)]
pub struct Condition {
    pub language: Term,
    pub argument: Argument,
}

/// Where in a string a letter stands.
#[derive(Clone, Copy)]
pub enum Place {
    /// At this index, of which the language knows nothing.
    Anywhere(Term),
    FromStart(usize),
    FromEnd(usize),
}

impl Condition {
    fn new(language: Term, premises: &[Term], axiom: Axiom) -> Condition {
        let clause = premises.iter().map(|&premise| !premise).collect();
        Condition { language, argument: Argument { clause, axioms: vec![axiom] } }
    }

    /// The length is at most the limit, or else above it.
    pub fn length(store: &mut Store, string: Term, limit: usize, is_within: bool) -> Ticked<Condition> {
        let (length, short) = (store.length(string)?, store.of_length(0, limit)?);
        let is_short = store.up_to(length, limit)?;
        let axiom = schema("in-length", [string, store.number(limit)?]);
        Ok(Condition::new(
            store.signed(short, is_within)?,
            &[if is_within { is_short } else { !is_short }],
            axiom,
        ))
    }

    pub fn length_residue(store: &mut Store, string: Term, modulus: usize, rest: usize) -> Ticked<Condition> {
        let args = [string, store.number(modulus)?, store.number(rest)?];
        let length = store.length(string)?;
        let remainder = store.apply(Function::Mod, &[length, args[1]])?;
        let [first, round] = [store.of_length(rest, rest)?, store.of_length(modulus, modulus)?];
        let rounds = store.apply(Function::ReStar, &[round])?;
        let premise = store.equal(remainder, args[2])?;
        Ok(Condition::new(store.sequence(&[first, rounds])?, &[premise], schema("in-length-residue", args)))
    }

    /// The string is a numeral whose value leaves this rest.
    pub fn value_residue(store: &mut Store, string: Term, modulus: Term, rest: Term) -> Ticked<Condition> {
        let value = store.apply(Function::ToInt, &[string])?;
        let remainder = store.apply(Function::Mod, &[value, modulus])?;
        let premises = [store.equal(remainder, rest)?, !store.up_to(value, -1)?];
        let language = store.apply(Function::ReResidue, &[modulus, rest])?;
        Ok(Condition::new(language, &premises, schema("in-residue", [string, modulus, rest])))
    }

    /// The arguments are those of a count, which is positive.
    pub fn counted(store: &mut Store, args: [Term; 3]) -> Ticked<Condition> {
        let (range, all) = (store.range(args[1], args[2])?, store.all_words()?);
        let count = store.apply(Function::Count, &args)?;
        Ok(Condition::new(
            store.sequence(&[all, range, all])?,
            &[!store.up_to(count, 0)?],
            schema("in-count", args),
        ))
    }

    /// The letter at the place has a code in the range.
    pub fn letter(
        store: &mut Store,
        string: Term,
        place: Place,
        [first, last]: [u32; 2],
    ) -> Ticked<Condition> {
        let [first, last] = [store.number(first)?, store.number(last)?];
        let (range, all) = (store.range(first, last)?, store.all_words()?);
        let (name, parameter, index, around) = match place {
            Place::Anywhere(index) => ("in-letter", index, index, [all, all]),
            Place::FromStart(count) => {
                let index = store.number(count)?;
                ("in-letter-at", index, index, [store.of_length(count, count)?, all])
            }
            Place::FromEnd(count) => {
                let [length, distance] = [store.length(string)?, store.number(count + 1)?];
                let index = store.subtract(length, distance)?;
                ("in-letter-from-end", store.number(count)?, index, [all, store.of_length(count, count)?])
            }
        };
        let letter = store.letter(string, index)?;
        let premises = [store.at_most(first, letter)?, store.at_most(letter, last)?];
        let language = store.sequence(&[around[0], range, around[1]])?;
        Ok(Condition::new(language, &premises, schema(name, [string, parameter, first, last])))
    }
}
