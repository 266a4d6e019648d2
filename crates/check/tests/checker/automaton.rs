//! Complete deterministic automata over a few letters, which give the naive evaluator exact languages.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

/// The digits and their neighbours, two letters, and both ends of Unicode's range.
pub const ALPHABET: [u32; 16] = [0, 47, 48, 49, 50, 51, 52, 53, 54, 55, 56, 57, 58, 97, 98, 196_607];

/// A minimal automaton whose states are numbered from the start, so that equal languages are equal values.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Dfa {
    next: Vec<[usize; 16]>,
    accepting: Vec<bool>,
}

type Set = BTreeSet<usize>;

impl Dfa {
    /// `step` gets the index of a letter.
    fn explore<S: Ord + Clone>(start: S, step: impl Fn(&S, usize) -> S, accepts: impl Fn(&S) -> bool) -> Dfa {
        let (mut states, mut next) = (vec![start.clone()], Vec::new());
        let mut numbers = BTreeMap::from([(start, 0)]);
        while let Some(state) = states.get(next.len()).cloned() {
            next.push(std::array::from_fn(|letter| {
                *numbers.entry(step(&state, letter)).or_insert_with_key(|new| {
                    states.push(new.clone());
                    states.len() - 1
                })
            }));
        }
        Dfa { next, accepting: states.iter().map(accepts).collect() }.minimal()
    }

    fn minimal(self) -> Dfa {
        let (mut class, mut count) = (vec![0; self.next.len()], 0);
        loop {
            let (mut numbers, mut rows) = (BTreeMap::new(), Vec::new());
            let refined = self.next.iter().zip(&self.accepting).map(|(next, &accepting)| {
                let row = (next.map(|target| class[target]), accepting);
                *numbers.entry(row).or_insert_with(|| {
                    rows.push(row);
                    rows.len() - 1
                })
            });
            class = refined.collect();
            if std::mem::replace(&mut count, rows.len()) == rows.len() {
                let (next, accepting) = rows.into_iter().unzip();
                return Dfa { next, accepting };
            }
        }
    }

    pub fn word(word: &[u32]) -> Dfa {
        let step =
            |at: &Option<usize>, x| at.filter(|&at| word.get(at) == Some(&ALPHABET[x])).map(|at| at + 1);
        Dfa::explore(Some(0), step, |&at| at == Some(word.len()))
    }

    pub fn letters(wanted: impl Fn(u32) -> bool) -> Dfa {
        Dfa::explore(0, |&at, x| if at == 0 && wanted(ALPHABET[x]) { 1 } else { 2 }, |&at| at == 1)
    }

    pub fn residue(m: i128, r: i128) -> Dfa {
        let step = |value: &Result<Option<i128>, ()>, x: usize| match (value, ALPHABET[x]) {
            (Ok(value), digit @ 48..=57) if m > 0 => {
                Ok(Some((10 * value.unwrap_or(0) + i128::from(digit - 48)) % m))
            }
            _ => Err(()),
        };
        Dfa::explore(Ok(None), step, |value| *value == Ok(Some(r)))
    }

    /// Unknown if the word has a letter outside the alphabet.
    pub fn accepts(&self, word: &[u32]) -> Option<bool> {
        let step = |state: usize, x| Some(self.next[state][ALPHABET.binary_search(x).ok()?]);
        Some(self.accepting[word.iter().try_fold(0, step)?])
    }

    pub fn combine(&self, other: &Dfa, how: impl Fn(bool, bool) -> bool) -> Dfa {
        let step = |&(p, q): &(usize, usize), x: usize| (self.next[p][x], other.next[q][x]);
        Dfa::explore((0, 0), step, |&(p, q)| how(self.accepting[p], other.accepting[q]))
    }

    fn step(&self, states: &Set, x: usize) -> Set {
        states.iter().map(|&state| self.next[state][x]).collect()
    }

    fn any_accepts(&self, states: &Set) -> bool {
        states.iter().any(|&state| self.accepting[state])
    }

    pub fn then(&self, other: &Dfa) -> Dfa {
        let enter = |p: usize, mut states: Set| {
            states.extend(self.accepting[p].then_some(0));
            (p, states)
        };
        let step = |(p, states): &(usize, Set), x: usize| enter(self.next[*p][x], other.step(states, x));
        Dfa::explore(enter(0, Set::new()), step, |(_, states)| other.any_accepts(states))
    }

    pub fn star(&self) -> Dfa {
        let step = |(_, states): &(bool, Set), x| {
            let mut states = self.step(states, x);
            let complete = self.any_accepts(&states);
            states.extend(complete.then_some(0));
            (complete, states)
        };
        Dfa::explore((true, Set::from([0])), step, |&(complete, _)| complete)
    }

    /// The states that words of `other` lead to from `start`.
    fn reached(&self, start: usize, other: &Dfa) -> Set {
        let (mut seen, mut open) = (BTreeSet::new(), vec![(start, 0)]);
        while let Some((p, q)) = open.pop() {
            if seen.insert((p, q)) {
                open.extend(self.next[p].into_iter().zip(other.next[q]));
            }
        }
        seen.into_iter().filter(|&(_, q)| other.accepting[q]).map(|(p, _)| p).collect()
    }

    pub fn without_prefixes(&self, prefixes: &Dfa) -> Dfa {
        Dfa::explore(
            self.reached(0, prefixes),
            |states, x| self.step(states, x),
            |states| self.any_accepts(states),
        )
    }

    pub fn without_suffixes(&self, suffixes: &Dfa) -> Dfa {
        Dfa::explore(0, |&p, x| self.next[p][x], |&p| self.any_accepts(&self.reached(p, suffixes)))
    }

    /// The least of the shortest words.
    pub fn first_word(&self) -> Option<Vec<u32>> {
        let (mut seen, mut queue) = (Set::new(), VecDeque::from([(0, Vec::new())]));
        while let Some((state, word)) = queue.pop_front() {
            if self.accepting[state] {
                return Some(word);
            } else if seen.insert(state) {
                queue.extend((0..16).map(|x| (self.next[state][x], [&word[..], &[ALPHABET[x]]].concat())));
            }
        }
        None
    }
}
