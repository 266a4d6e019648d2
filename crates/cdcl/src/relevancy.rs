//! Relevancy: the true literals that justify what is required (de Moura and Bjørner, 2007).
//!
//! A relevant conjunction needs all its members, a disjunction one true member, and an `ite` its condition and
//! one branch. The search ends as soon as every relevant literal is justified, and only relevant atoms reach
//! the theory. That is enough: any model of them satisfies the requirements, whatever the other atoms' values.

use plait_arith::{Side, Var};
use plait_term::Term;
use smallvec::SmallVec;

use crate::solver::Node;
use crate::{Atom, Lit, Solver};

/// How many layers of gates a guess at a literal's value looks through.
const LEANING_DEPTH: u32 = 3;

#[derive(Default)]
struct Entry {
    is_relevant: bool,
    was_relevant: bool,
    /// The literals that this one makes relevant, besides its own inputs.
    dependents: SmallVec<[Lit; 2]>,
}

/// How far each list had grown, or had been read, when a level was opened.
#[derive(Clone, Copy)]
struct Level {
    lits: usize,
    atoms: usize,
    open: usize,
    justified: usize,
    attached: usize,
}

pub(crate) enum Activation {
    Atom(Atom),
    Integer(Term, Var),
}

#[derive(Default)]
pub(crate) struct Relevancy {
    /// By literal.
    entries: Vec<Entry>,
    pub lits: Vec<Lit>,
    expanded: usize,
    pub atoms: Vec<Atom>,
    /// How many of `atoms` the theory's partial check has seen.
    pub checked: usize,
    /// Relevant gates that were waiting for an input; the first `justified` have got it.
    open: Vec<Lit>,
    justified: usize,
    /// Dependents that came when their guard was relevant already; the first `attached` are dealt with.
    attachments: Vec<(Lit, Lit)>,
    attached: usize,
    levels: Vec<Level>,
    pub activations: Vec<Activation>,
}

impl Relevancy {
    pub fn new() -> Relevancy {
        let mut relevancy = Relevancy::default();
        relevancy.add_var();
        relevancy.entries[Lit::TRUE.index()].is_relevant = true;
        relevancy
    }

    pub fn add_var(&mut self) {
        self.entries.extend([Entry::default(), Entry::default()]);
    }

    #[inline]
    pub fn contains(&self, lit: Lit) -> bool {
        self.entries[lit.index()].is_relevant
    }

    #[inline]
    pub fn mark(&mut self, lit: Lit) {
        if !std::mem::replace(&mut self.entries[lit.index()].is_relevant, true) {
            self.lits.push(lit);
        }
    }

    pub fn attach(&mut self, guard: Lit, lit: Lit) {
        self.entries[guard.index()].dependents.push(lit);
        if self.contains(guard) {
            self.attachments.push((guard, lit));
        }
    }

    pub fn is_settled(&self) -> bool {
        self.attached == self.attachments.len()
    }

    /// Call only when every relevant literal has been expanded.
    pub fn open_level(&mut self) {
        let Relevancy { justified, attached, .. } = *self;
        let (lits, atoms, open) = (self.lits.len(), self.atoms.len(), self.open.len());
        self.levels.push(Level { lits, atoms, open, justified, attached });
    }

    pub fn backtrack(&mut self, level: usize) {
        let Some(level) = self.levels.drain(level..).next() else { return };
        for lit in self.lits.drain(level.lits..) {
            self.entries[lit.index()].is_relevant = false;
        }
        self.atoms.truncate(level.atoms);
        self.open.truncate(level.open);
        self.expanded = level.lits;
        self.checked = self.checked.min(level.atoms);
        self.justified = level.justified;
        self.attached = level.attached;
    }
}

impl Solver {
    /// Spreads relevancy after propagation. Returns a gate that needs a decision, if there is one.
    pub(crate) fn justify(&mut self) -> Option<Lit> {
        while let Some(&(guard, lit)) = self.relevancy.attachments.get(self.relevancy.attached) {
            self.relevancy.attached += 1;
            if self.relevancy.contains(guard) {
                self.relevancy.mark(lit);
            }
        }
        loop {
            while let Some(&lit) = self.relevancy.lits.get(self.relevancy.expanded) {
                self.relevancy.expanded += 1;
                self.expand(lit);
            }
            let &gate = self.relevancy.open.get(self.relevancy.justified)?;
            if !self.mark_inputs(gate) {
                return Some(gate);
            }
            self.relevancy.justified += 1;
        }
    }

    fn expand(&mut self, lit: Lit) {
        debug_assert!(self.sat.is_true(lit), "a relevant literal is true");
        let relevancy = &mut self.relevancy;
        let is_first_time = !std::mem::replace(&mut relevancy.entries[lit.index()].was_relevant, true);
        for position in 0..relevancy.entries[lit.index()].dependents.len() {
            relevancy.mark(relevancy.entries[lit.index()].dependents[position]);
        }
        match &self.nodes[lit.var()] {
            Node::Free => {}
            &Node::Foreign(term) => {
                let atom = Atom { lit, term, positive: lit.is_positive() };
                relevancy.atoms.push(atom);
                relevancy.activations.extend(is_first_time.then_some(Activation::Atom(atom)));
            }
            &Node::Presence(var) => {
                let term = self.arithmetic.integer(var).term.filter(|_| is_first_time);
                relevancy.activations.extend(term.map(|term| Activation::Integer(term, var)));
            }
            Node::Bound(bound) => match self.arithmetic.arith.definition(bound.var) {
                Some(sum) => {
                    sum.terms()
                        .iter()
                        .for_each(|term| relevancy.mark(self.arithmetic.integer(term.0).presence));
                }
                None => relevancy.mark(self.arithmetic.integer(bound.var).presence),
            },
            Node::And(inputs) if lit.is_positive() => inputs.iter().for_each(|&input| relevancy.mark(input)),
            Node::And(_) | Node::Ite(_) => {
                if !self.mark_inputs(lit) {
                    self.relevancy.open.push(lit);
                }
            }
        }
    }

    /// Justifies a true disjunction or `ite`, if its inputs allow that yet.
    fn mark_inputs(&mut self, gate: Lit) -> bool {
        match self.nodes[gate.var()] {
            Node::And(ref inputs) => {
                let members = inputs.iter().map(|&input| !input).filter(|&member| self.sat.is_true(member));
                let cost = |&member: &Lit| {
                    let is_foreign = !matches!(self.nodes[member.var()], Node::Bound(_) | Node::Free);
                    (!self.relevancy.contains(member), is_foreign, self.sat.level_of(member))
                };
                let Some(member) = members.min_by_key(cost) else { return false };
                self.relevancy.mark(member);
            }
            Node::Ite([condition, then, otherwise]) => {
                let Some(holds) = self.sat.value(condition) else { return false };
                self.relevancy.mark(condition.signed(holds));
                self.relevancy.mark(if holds { then } else { otherwise }.signed(gate.is_positive()));
            }
            _ => unreachable!("only gates wait for inputs"),
        }
        true
    }

    /// An unassigned literal that helps to justify `gate`.
    pub(crate) fn input_to_decide(&self, gate: Lit) -> Lit {
        match self.nodes[gate.var()] {
            Node::And(ref inputs) => {
                let members = inputs.iter().map(|&input| !input).filter(|&lit| self.sat.value(lit).is_none());

                let likely = members.clone().find(|&member| self.leans_true(member, LEANING_DEPTH));
                likely.or(members.clone().next()).expect("a true disjunction has a member left")
            }
            Node::Ite([condition, ..]) => self.likely_sign(condition),
            _ => unreachable!("only gates wait for inputs"),
        }
    }

    pub(crate) fn likely_sign(&self, lit: Lit) -> Lit {
        lit.signed(self.leans_true(lit, LEANING_DEPTH))
    }

    /// A guess at the value of `lit` that disturbs the current arithmetic solution least.
    fn leans_true(&self, lit: Lit, depth: u32) -> bool {
        if let Some(value) = self.sat.value(lit) {
            return value;
        }
        let holds = match self.nodes[lit.var()] {
            Node::Bound(ref bound) => {
                debug_assert_eq!(bound.side, Side::Upper);
                self.arithmetic.arith.estimate(bound.var) < bound.value.to_f64() + 0.5
            }
            Node::And(ref inputs) if depth > 0 => {
                inputs.iter().all(|&input| self.leans_true(input, depth - 1))
            }
            Node::Ite([condition, then, otherwise]) if depth > 0 => self
                .leans_true(if self.leans_true(condition, depth - 1) { then } else { otherwise }, depth - 1),
            _ => return self.sat.phase(lit),
        };
        holds == lit.is_positive()
    }
}
