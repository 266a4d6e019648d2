//! The letters that stand for elements.
//!
//! A constant has a letter of its own, and any other element a variable of length one. That the two correspond one to
//! one is said at once of the first few, and later of those that a model confuses.
//!
//! A sort with few values has just as many letters, so nothing is lost. For any other, a model of the sequences gives
//! one of the strings if the elements that matter keep letters of their own, and the rest share one. Those that matter
//! are the named ones, two at which the sides of a false comparison differ, and those of a needle that is searched
//! for. The first two kinds are counted, and may not use up the alphabet. Nothing here reads the code of a letter.

use std::cell::OnceCell;

use indexmap::IndexMap;
use plait_automata::{Char, CharSet, Re};
use plait_budget::{Stop, Ticked, tick};
use plait_rules::table::sequences as rule;
use plait_term::{Sort, Term, Terms, Value};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::ledger::Ledger;
use crate::round::Round;

const FIRST_LETTER: Char = 'a' as Char;
/// A third of the alphabet.
const MOST_LETTERS: u32 = 1 << 16;
/// So many pairs of elements are related before any model confuses them.
const EAGER_PAIRS: usize = 36;
/// In a class that a model confuses, each element is related to so many before it.
const REACH: usize = 6;

pub(super) struct Alphabet {
    /// How many values the elements have, if each can have a letter.
    size: Option<u32>,
    /// Each with its letter, like `unknowns`.
    pub constants: IndexMap<Term, Term, FxBuildHasher>,
    pub unknowns: IndexMap<Term, Term, FxBuildHasher>,
    reserved: u32,
    pairs: usize,
    /// The elements for the letters of the current model that no term names.
    pub spares: OnceCell<Vec<Term>>,
    pub meanings: FxHashMap<Char, Meaning>,
}

/// What a letter of a model stands for.
#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Named(Term),
    /// A position among the spares.
    Spare(usize),
}

/// An element and its letter.
type Entry = (Term, Term);

impl Alphabet {
    pub fn new(terms: &Terms, sequences: Sort) -> Alphabet {
        let count = terms.sorts.count(terms.sorts.element(sequences));
        let size = count.and_then(|count| u32::try_from(count).ok()).filter(|&size| size <= MOST_LETTERS);
        let (constants, unknowns, spares, meanings) = Default::default();
        Alphabet { size, constants, unknowns, reserved: 0, pairs: 0, spares, meanings }
    }

    /// The constants come first.
    pub fn entries(&self) -> impl Iterator<Item = Entry> {
        self.constants.iter().chain(&self.unknowns).map(|(&element, &letter)| (element, letter))
    }

    /// For a comparison or a search.
    pub fn reserve_witnesses(&mut self) -> Ticked<()> {
        self.reserve(2)
    }

    fn reserve(&mut self, letters: u32) -> Ticked<()> {
        self.reserved = self.reserved.saturating_add(letters);
        match self.size {
            None if self.reserved > MOST_LETTERS => {
                Err(Stop::Limit("sequences that tell more than 65536 elements apart"))
            }
            _ => Ok(()),
        }
    }

    /// Keeps a string to the letters that stand for something.
    pub fn confine(&self, terms: &mut Terms, ledger: &mut Ledger, string: Term) -> Ticked<()> {
        if let Some(size) = self.size {
            rule::SEQUENCE_ALPHABET.require()?;
            let letter = terms.regexes.range(FIRST_LETTER, FIRST_LETTER + size - 1);
            let words = terms.regexes.star(letter);
            ledger.assume(terms.member(string, words));
        }
        Ok(())
    }

    pub fn letter(&mut self, terms: &mut Terms, ledger: &mut Ledger, element: Term) -> Ticked<Term> {
        tick()?;
        if let Some(&letter) = self.constants.get(&element).or_else(|| self.unknowns.get(&element)) {
            return Ok(letter);
        }
        self.reserve(1)?;
        let is_constant = terms.is_constant(element);
        let letter = if is_constant {
            terms.word(&[FIRST_LETTER + self.constants.len() as Char])
        } else {
            let letter = terms.variable("letter", Sort::String);
            ledger.assume(terms.member(letter, Re::ANY_CHAR));
            self.confine(terms, ledger, letter)?;
            letter
        };
        let constants = self.constants.iter().take_while(|_| !is_constant);
        for (&other, &its_letter) in constants.chain(&self.unknowns).take(EAGER_PAIRS - self.pairs) {
            ledger.assume(correspondence(terms, (element, letter), (other, its_letter))?);
            self.pairs += 1;
        }
        if is_constant { &mut self.constants } else { &mut self.unknowns }.insert(element, letter);
        ledger.track(element);
        Ok(letter)
    }

    /// Relates the elements that have equal values and different letters, or the other way round.
    pub fn refine(&mut self, round: &mut Round) -> Ticked<()> {
        let mut rows = Vec::new();
        for (element, letter) in self.entries() {
            rows.push(((element, letter), [round.value(element)?, round.value(letter)?]));
        }
        let lemmas = round.lemmas.len();
        for (shared, other) in [(0, 1), (1, 0)] {
            let mut classes: IndexMap<&Value, Vec<usize>, FxBuildHasher> = IndexMap::default();
            rows.iter()
                .enumerate()
                .for_each(|(at, (_, values))| classes.entry(&values[shared]).or_default().push(at));
            for class in classes
                .values()
                .filter(|class| class.iter().any(|&at| rows[at].1[other] != rows[class[0]].1[other]))
            {
                for (rank, &at) in class.iter().enumerate().skip(1) {
                    // One constant after the other would take a round for each.
                    let constants = if class[0] < self.constants.len() { self.constants.len() } else { 0 };
                    for earlier in
                        (0..constants).chain(class[rank.saturating_sub(REACH)..rank].iter().copied())
                    {
                        relate(round, rows[earlier].0, rows[at].0)?;
                    }
                }
            }
        }
        if round.lemmas.len() > lemmas {
            guess_letters(round, &rows, self.constants.len());
        }
        // Where elements hold sequences of their own sort, a spare may turn out to be taken.
        let spares = self.spares.take().unwrap_or_default();
        for (entry, [value, _]) in &rows {
            let constant = round.terms().constant(value);
            if !round.has_progress() && spares.contains(&constant) && !self.constants.contains_key(&constant)
            {
                let letter = self.letter(round.oracle.terms(), round.ledger, constant)?;
                relate(round, *entry, (constant, letter))?;
            }
        }
        Ok(())
    }
}

fn correspondence(terms: &mut Terms, left: Entry, right: Entry) -> Ticked<Term> {
    tick()?;
    rule::LETTER_OF_ELEMENT.require()?;
    let (elements, letters) = (terms.eq(left.0, right.0), terms.eq(left.1, right.1));
    Ok(terms.eq(elements, letters))
}

fn relate(round: &mut Round, left: Entry, right: Entry) -> Ticked<()> {
    correspondence(round.terms(), left, right).map(|lemma| round.add_lemma(lemma))
}

/// Gives each value a letter, and guesses that the elements keep their values. Failing that, each keeps that letter
/// or takes a constant's.
fn guess_letters(round: &mut Round, rows: &[(Entry, [Value; 2])], constants: usize) {
    let (terms, mut numbers) = (round.terms(), FxHashMap::default());
    let (mut strict, mut loose) = (Vec::new(), Vec::new());
    let of_constants = (constants > 0).then(|| (FIRST_LETTER, FIRST_LETTER + constants as Char - 1));
    for ((element, letter), [value, _]) in rows {
        let next = FIRST_LETTER + numbers.len() as Char;
        let own = *numbers.entry(value).or_insert(next);
        let (value, fixed) = (terms.constant(value), terms.word(&[own]));
        strict.extend([terms.eq(*element, value), terms.eq(*letter, fixed)]);
        let allowed = terms.regexes.class(CharSet::from_ranges(of_constants.into_iter().chain([(own, own)])));
        loose.push(terms.member(*letter, allowed));
    }
    round.guess(&strict);
    round.guess(&loose);
}
