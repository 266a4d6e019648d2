//! Words that are too long to write out, as sequences of powers of short words.
//!
//! One word has many such forms, so words are compared by [`Runs::compare`] and have no `Eq`. Every operation is
//! exact, or else stops at a limit.

use std::cmp::Ordering;
use std::sync::Arc;

use dashu_int::UBig;
use plait_budget::{Stop, Ticked, charge, reserve};

use crate::{Char, Word};

/// The longest word that is ever spelt out.
pub(crate) const MAX_WORD: u64 = 1 << 27;
pub const WORD_TOO_LONG: Stop = Stop::Limit("a word is too long to write down");

const MAX_RUNS: usize = 1 << 12;

/// A word is put together from its parts, and its user then copies it into the store and into a model.
const COPIES_OF_A_WORD: usize = 3;

/// Asks whether a word of this length can be spelt out.
pub(crate) fn admit_word(length: u64) -> Ticked<()> {
    if length > MAX_WORD {
        return Err(WORD_TOO_LONG);
    }
    reserve(length as usize * size_of::<Char>() * COPIES_OF_A_WORD)
}

/// `count` copies of `base`. Neither is empty.
#[derive(Clone, Debug)]
pub struct Run {
    pub base: Arc<[Char]>,
    pub count: UBig,
}

impl Run {
    pub fn length(&self) -> UBig {
        &self.count * self.base.len()
    }

    /// The letters from `offset` on, as if the run had no end.
    fn letters_from(&self, offset: UBig) -> impl Iterator<Item = &Char> {
        self.base.iter().cycle().skip(offset % self.base.len())
    }
}

#[derive(Clone, Debug, Default)]
pub struct Runs {
    runs: Vec<Run>,
    length: UBig,
}

impl Runs {
    pub fn of(word: &[Char]) -> Ticked<Runs> {
        let mut runs = Runs::default();
        runs.push(word, UBig::ONE)?;
        Ok(runs)
    }

    pub fn runs(&self) -> &[Run] {
        &self.runs
    }

    pub fn length(&self) -> &UBig {
        &self.length
    }

    /// Each letter that occurs, at least once.
    pub fn letters(&self) -> impl Iterator<Item = Char> {
        self.runs.iter().flat_map(|run| run.base.iter().copied())
    }

    /// The positions at which a run starts or ends, in order.
    pub fn seams(&self) -> Vec<UBig> {
        let mut seams = vec![UBig::ZERO];
        self.runs.iter().for_each(|run| seams.push(&seams[seams.len() - 1] + run.length()));
        seams
    }

    /// Appends `count` copies of `word`.
    pub fn push(&mut self, word: &[Char], count: UBig) -> Ticked<()> {
        charge(1 + word.len() / 4)?;
        let is_root =
            |&size: &usize| word.len().is_multiple_of(size) && word[size..] == word[..word.len() - size];
        match (1..=word.len()).find(is_root) {
            Some(size) => {
                self.push_run(Run { base: word[..size].into(), count: count * (word.len() / size) })
            }
            None => Ok(()),
        }
    }

    fn push_run(&mut self, run: Run) -> Ticked<()> {
        charge(1 + run.base.len() / 16)?;
        self.length += run.length();
        match self.runs.last_mut() {
            _ if run.count.is_zero() => {}
            Some(last) if last.base == run.base => last.count += run.count,
            _ => self.runs.push(run),
        }
        if self.runs.len() > MAX_RUNS { Err(WORD_TOO_LONG) } else { Ok(()) }
    }

    pub fn append(&mut self, other: &Runs) -> Ticked<()> {
        other.runs.iter().try_for_each(|run| self.push_run(run.clone()))
    }

    /// Appends `count` copies of `other`.
    pub fn append_power(&mut self, other: &Runs, count: &UBig) -> Ticked<()> {
        match (&other.runs[..], usize::try_from(count)) {
            ([run], _) => self.push_run(Run { base: run.base.clone(), count: &run.count * count }),
            (_, Ok(few @ ..=16)) => (0..few).try_for_each(|_| self.append(other)),
            _ => self.push(&other.written()?, count.clone()),
        }
    }

    pub fn written(&self) -> Ticked<Word> {
        let length = u64::try_from(&self.length).map_err(|_| WORD_TOO_LONG)?;
        admit_word(length)?;
        charge(length as usize / 16)?;
        let mut word = Word::with_capacity(length as usize);
        for run in &self.runs {
            word.extend(run.base.repeat(usize::try_from(&run.count).map_err(|_| WORD_TOO_LONG)?));
        }
        Ok(word)
    }

    /// The letters at the positions from `start` up to `end`, as far as there are any.
    pub fn slice(&self, start: &UBig, end: &UBig) -> Ticked<Runs> {
        let mut part = Runs::default();
        charge(self.runs.len())?;
        for (run, seams) in self.runs.iter().zip(self.seams().windows(2)) {
            let (from, to) = (start.max(&seams[0]), end.min(&seams[1]));
            if from >= to {
                continue;
            }
            let (size, base) = (run.base.len(), &run.base);
            let (from, to) = (from - &seams[0], to - &seams[0]);
            let (first, last) = (&from / size, &to / size);
            if first == last {
                part.push(&base[from % size..to % size], UBig::ONE)?;
            } else {
                part.push(&base[from % size..], UBig::ONE)?;
                part.push_run(Run { base: base.clone(), count: last - first - 1u8 })?;
                part.push(&base[..to % size], UBig::ONE)?;
            }
        }
        Ok(part)
    }

    pub fn reversed(&self) -> Ticked<Runs> {
        let mut mirror = Runs::default();
        for Run { base, count } in self.runs.iter().rev() {
            mirror.push_run(Run { base: base.iter().rev().copied().collect(), count: count.clone() })?;
        }
        Ok(mirror)
    }

    /// The lexicographic order.
    pub fn compare(&self, other: &Runs) -> Ticked<Ordering> {
        let (our_seams, their_seams) = (self.seams(), other.seams());
        let (mut our, mut their) = (0, 0);
        while let (Some(left), Some(right)) = (self.runs.get(our), other.runs.get(their)) {
            let start = (&our_seams[our]).max(&their_seams[their]);
            let end = (&our_seams[our + 1]).min(&their_seams[their + 1]);
            // Periodic words that agree for the sum of their periods agree for ever (Fine and Wilf).
            let periods = left.base.len() + right.base.len();
            let enough = usize::try_from(end - start).map_or(periods, |overlap| overlap.min(periods));
            charge(1 + enough / 8)?;
            let ours = left.letters_from(start - &our_seams[our]).take(enough);
            let order = ours.cmp(right.letters_from(start - &their_seams[their]).take(enough));
            if order.is_ne() {
                return Ok(order);
            }
            our += usize::from(our_seams[our + 1] == *end);
            their += usize::from(their_seams[their + 1] == *end);
        }
        Ok(self.length.cmp(&other.length))
    }

    pub fn occurs_at(&self, position: &UBig, needle: &Runs) -> Ticked<bool> {
        Ok(self.slice(position, &(position + &needle.length))?.compare(needle)?.is_eq())
    }
}
