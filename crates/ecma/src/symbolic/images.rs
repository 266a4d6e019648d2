//! Images of languages under a streaming transducer.
//!
//! Backwards, the automaton of the results reads each tape as it is written. Where the automaton will stand at
//! the start of a later tape is guessed when the match begins and checked when the tapes are joined, so the
//! pre-image is exact.
//!
//! Forwards, a match is run once for each tape, and nothing makes these runs read the same letters. The
//! post-image is thus exact for one tape, and too large for more.

use std::hash::Hash;

use indexmap::IndexSet;
use plait_automata::{CharSet, Nfa, NfaBuilder, State};
use plait_budget::{Ticked, charge, tick};
use rustc_hash::FxBuildHasher;

use super::streaming::{Action, FINAL, INITIAL, Streaming};

/// An automaton under construction whose states stand for keys, which are handed out once each.
struct Product<K> {
    builder: NfaBuilder,
    keys: IndexSet<K, FxBuildHasher>,
    expanded: usize,
}

impl<K: Clone + Eq + Hash> Product<K> {
    fn new(initial: impl IntoIterator<Item = K>) -> Self {
        let mut product = Product { builder: NfaBuilder::default(), keys: IndexSet::default(), expanded: 0 };
        for key in initial {
            let state = product.state(key);
            product.builder.set_initial(state);
        }
        product
    }

    fn state(&mut self, key: K) -> State {
        let (index, is_new) = self.keys.insert_full(key);
        if is_new { self.builder.add_state() } else { index as State }
    }

    fn next_to_expand(&mut self) -> Option<(State, K)> {
        let key = self.keys.get_index(self.expanded)?.clone();
        self.expanded += 1;
        Some((self.expanded as State - 1, key))
    }

    /// Adds a move on one of the letters, or on none.
    fn connect(&mut self, from: State, letters: Option<&CharSet>, to: K) -> Ticked<()> {
        let to = self.state(to);
        match letters {
            Some(letters) => self.builder.add_class_edge(from, letters, to),
            None => self.builder.add_epsilon(from, to),
        }
        charge(2)
    }
}

/// The automaton of the results on one tape: where it began, which for tape 0 is forgotten, and where it stands.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Head {
    began: State,
    stands: State,
}

impl Head {
    fn output(stands: State) -> Vec<Head> {
        vec![Head { began: 0, stands }]
    }
}

fn moved(heads: &[Head], tape: usize, stands: State) -> Vec<Head> {
    let mut heads = heads.to_vec();
    heads[tape].stands = stands;
    heads
}

/// The moves of a state of the transducer in the post-image.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Forward {
    /// The states of the transducer and of the subjects' automaton, in the run that shows this tape.
    At { state: usize, subject: State, tape: usize },
    /// Between the runs of a match, before the one that shows this tape.
    Before { tape: usize },
    /// Part of the way through the word that a move writes.
    Writing { state: usize, subject: State, tape: usize, index: usize, written: usize },
}

type ClassEdges = Vec<Vec<(CharSet, State)>>;

fn class_edges(nfa: &Nfa) -> Ticked<ClassEdges> {
    charge(nfa.edge_count())?;
    Ok(nfa.states().map(|state| nfa.class_edges(state)).collect())
}

/// The parts of `letters` on which a state has a move, with its targets.
fn moves_on<'a>(
    edges: &'a [(CharSet, State)],
    letters: &'a CharSet,
) -> impl Iterator<Item = (CharSet, State)> {
    edges
        .iter()
        .map(|(label, target)| (label.intersect(letters), *target))
        .filter(|(both, _)| !both.is_empty())
}

impl Streaming {
    pub(crate) fn pre_image(&self, results: &Nfa) -> Ticked<Nfa> {
        let edges = class_edges(results)?;
        let mut product = Product::new(results.initial().iter().map(|&start| (INITIAL, Head::output(start))));
        while let Some((from, (state, heads))) = product.next_to_expand() {
            if state == FINAL && results.is_accepting(heads[0].stands) {
                product.builder.set_accepting(from);
            }
            for (action, target) in &self.moves[state] {
                tick()?;
                if let Action::Read(letters, tapes) = action {
                    for (letters, heads) in copy_letter(&edges, &heads, letters, tapes)? {
                        product.connect(from, Some(&letters), (*target, heads))?;
                    }
                } else {
                    for heads in self.perform(action, results, &heads)? {
                        product.connect(from, None, (*target, heads))?;
                    }
                }
            }
        }
        product.builder.build()
    }

    /// Where the heads may stand after an action that reads nothing.
    fn perform(&self, action: &Action, results: &Nfa, heads: &[Head]) -> Ticked<Vec<Vec<Head>>> {
        Ok(match action {
            Action::Write(tape, word) => {
                let reached = results.run(&[heads[*tape].stands], word)?;
                reached.into_iter().map(|stands| moved(heads, *tape, stands)).collect()
            }
            Action::Begin => {
                let mut guesses = vec![heads.to_vec()];
                for _ in 1..self.tapes {
                    charge(guesses.len() * results.state_count())?;
                    let extend = |heads: Vec<Head>| {
                        results
                            .states()
                            .map(move |began| [&heads[..], &[Head { began, stands: began }]].concat())
                    };
                    guesses = guesses.into_iter().flat_map(extend).collect();
                }
                guesses
            }
            Action::Join if heads.windows(2).all(|pair| pair[0].stands == pair[1].began) => {
                vec![Head::output(heads[heads.len() - 1].stands)]
            }
            Action::Join | Action::Read(..) => Vec::new(),
        })
    }

    pub(crate) fn post_image(&self, subjects: &Nfa) -> Ticked<Nfa> {
        let edges = class_edges(subjects)?;
        let starts =
            subjects.initial().iter().map(|&subject| Forward::At { state: INITIAL, subject, tape: 0 });
        let mut product = Product::new(starts);
        while let Some((from, key)) = product.next_to_expand() {
            match key {
                Forward::At { state: FINAL, subject, .. } if subjects.is_accepting(subject) => {
                    product.builder.set_accepting(from)
                }
                Forward::At { state, subject, tape } => {
                    self.step_forward(&mut product, from, (state, subject, tape), &edges)?
                }
                Forward::Writing { state, subject, tape, index, written } => {
                    let (Action::Write(_, word), target) = &self.moves[state][index] else { continue };
                    let letter = word.get(written).map(|&letter| CharSet::single(letter));
                    let next = match letter {
                        Some(_) => Forward::Writing { state, subject, tape, index, written: written + 1 },
                        None => Forward::At { state: *target, subject, tape },
                    };
                    product.connect(from, letter.as_ref(), next)?;
                }
                Forward::Before { .. } => {}
            }
        }
        product.builder.build()
    }

    fn step_forward(
        &self,
        product: &mut Product<Forward>,
        from: State,
        at: (usize, State, usize),
        edges: &ClassEdges,
    ) -> Ticked<()> {
        let (source, subject, tape) = at;
        for (index, &(ref action, state)) in self.moves[source].iter().enumerate() {
            match action {
                Action::Read(letters, tapes) => {
                    for (letters, subject) in moves_on(&edges[subject as usize], letters) {
                        product.connect(
                            from,
                            tapes.contains(&tape).then_some(&letters),
                            Forward::At { state, subject, tape },
                        )?;
                    }
                }
                Action::Write(written, _) if *written == tape => {
                    product.connect(
                        from,
                        None,
                        Forward::Writing { state: source, subject, tape, index, written: 0 },
                    )?;
                }
                Action::Write(..) => product.connect(from, None, Forward::At { state, subject, tape })?,
                Action::Begin => {
                    product.connect(from, None, Forward::At { state, subject, tape })?;
                    for tape in 1..self.tapes {
                        let before = product.state(Forward::Before { tape });
                        product.connect(before, None, Forward::At { state, subject, tape })?;
                    }
                }
                Action::Join if tape + 1 < self.tapes => {
                    product.connect(from, None, Forward::Before { tape: tape + 1 })?
                }
                Action::Join => product.connect(from, None, Forward::At { state, subject, tape: 0 })?,
            }
        }
        Ok(())
    }
}

/// The ways in which the heads on `tapes` can all read one of `letters`.
fn copy_letter(
    edges: &ClassEdges,
    heads: &[Head],
    letters: &CharSet,
    tapes: &[usize],
) -> Ticked<Vec<(CharSet, Vec<Head>)>> {
    let mut ways = vec![(letters.clone(), heads.to_vec())];
    for &tape in tapes {
        for (letters, heads) in std::mem::take(&mut ways) {
            let edges = &edges[heads[tape].stands as usize];
            charge(edges.len())?;
            ways.extend(
                moves_on(edges, &letters).map(|(letters, stands)| (letters, moved(&heads, tape, stands))),
            );
        }
    }
    Ok(ways)
}
