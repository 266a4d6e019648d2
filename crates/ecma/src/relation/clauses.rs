//! From prioritised clauses to a plain transducer.
//!
//! A clause may test a letter that it does not consume, and may require that another state has no run on the
//! rest of the input. Both are regular conditions on what remains of a track. So a state of the result is a state
//! of the definition with a language for each track, and consuming a letter takes that language's derivative.

use std::collections::hash_map::Entry;

use plait_automata::{CharSet, Edge, Exits, Output, Re, Regexes, Transducer};
use plait_budget::{Ticked, charge};
use rustc_hash::FxHashMap;

/// What a clause allows at the front of one track.
#[derive(Clone, Debug)]
pub struct Head {
    pub letters: CharSet,
    /// Whether the track may be at its end. It is not if the clause consumes a letter.
    pub may_end: bool,
    pub consumed: bool,
}

/// One way to go on from a state.
#[derive(Clone, Debug)]
pub struct Clause {
    pub input: Head,
    pub output: Head,
    /// The letter written minus the letter read, if the clause consumes both and ties them together.
    pub shift: Option<i32>,
    /// The states that must have no run on the rest of the input, whatever the priorities within them.
    pub unless: Vec<usize>,
    /// A clause without a target accepts whatever remains.
    pub target: Option<usize>,
}

/// Takes the clauses of each state; the first state is the initial one.
pub fn compile(states: &[Vec<Clause>]) -> Ticked<Transducer> {
    let mut compiler = Compiler { states, regexes: Regexes::default(), domains: FxHashMap::default() };
    let mut domains = FxHashMap::default();
    for &excluded in states.iter().flatten().flat_map(|clause| &clause.unless) {
        if let Entry::Vacant(entry) = domains.entry(excluded) {
            let unprioritised = compiler.transducer(excluded)?;
            entry.insert(unprioritised.pre_image(Re::ALL, &mut compiler.regexes)?);
        }
    }
    compiler.domains = domains;
    compiler.transducer(0)?.shrink()
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Configuration {
    state: Option<usize>,
    /// What may remain of each track.
    input: Re,
    output: Re,
}

struct Compiler<'a> {
    states: &'a [Vec<Clause>],
    regexes: Regexes,
    /// The inputs on which each excluded state has a run. While it is empty, priorities are ignored.
    domains: FxHashMap<usize, Re>,
}

impl Compiler<'_> {
    fn transducer(&mut self, start: usize) -> Ticked<Transducer> {
        let start = Configuration { state: Some(start), input: Re::ALL, output: Re::ALL };
        Transducer::explore(start, |&from, exits| match from.state {
            Some(state) => self.states[state].iter().try_for_each(|clause| self.follow(from, clause, exits)),
            None => self.finish(from, exits),
        })
    }

    fn follow(
        &mut self,
        from: Configuration,
        clause: &Clause,
        exits: &mut Exits<Configuration>,
    ) -> Ticked<()> {
        let excluded = clause.unless.iter().filter_map(|state| self.domains.get(state));
        let input = excluded.fold(from.input, |input, &domain| self.regexes.difference(input, domain));
        let (reads, writes) = (self.moves(input, &clause.input)?, self.moves(from.output, &clause.output)?);
        for read in &reads {
            charge(writes.len())?;
            for written in &writes {
                let to = Configuration { state: clause.target, input: read.to, output: written.to };
                let output = if clause.output.consumed { &[any_of(written)][..] } else { &[] };
                match clause.shift {
                    Some(shift) => {
                        let low = read.lo.max(written.lo.saturating_add_signed(-shift));
                        if let Some(high) = written.hi.checked_add_signed(-shift) {
                            exits.read(low, read.hi.min(high), &[Output::Shift(shift)], to);
                        }
                    }
                    None if clause.input.consumed => exits.read(read.lo, read.hi, output, to),
                    None => exits.write(output, to),
                }
            }
        }
        Ok(())
    }

    /// The letters that a track can consume, each with what may remain after it. A track that consumes nothing
    /// has one move, whose label means nothing.
    fn moves(&mut self, remaining: Re, head: &Head) -> Ticked<Vec<Edge<Re>>> {
        let first = self.regexes.class(head.letters.clone());
        let mut allowed = self.regexes.concat(first, Re::ALL);
        if head.may_end {
            allowed = if head.letters.is_full() { Re::ALL } else { self.regexes.optional(allowed) };
        }
        let remaining = self.regexes.inter(remaining, allowed);
        Ok(if head.consumed {
            self.regexes.transitions(remaining)?.to_vec()
        } else {
            vec![Edge::new(0, 0, remaining)]
        })
    }

    /// Reads whatever may remain of the input, and then writes whatever may remain of the output.
    fn finish(&mut self, from: Configuration, exits: &mut Exits<Configuration>) -> Ticked<()> {
        for read in self.regexes.transitions(from.input)?.iter() {
            exits.read(read.lo, read.hi, &[], Configuration { input: read.to, ..from });
        }
        if self.regexes.nullable(from.input) {
            for written in self.regexes.transitions(from.output)?.iter() {
                exits.write(
                    &[any_of(written)],
                    Configuration { state: None, input: Re::EPSILON, output: written.to },
                );
            }
            if self.regexes.nullable(from.output) {
                exits.accept(&[]);
            }
        }
        Ok(())
    }
}

fn any_of(edge: &Edge<Re>) -> Output {
    if edge.lo == edge.hi { Output::Letter(edge.lo) } else { Output::Range(edge.lo, edge.hi) }
}
