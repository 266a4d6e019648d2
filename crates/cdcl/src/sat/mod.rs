//! The propositional core: clauses, the trail and unit propagation by two watched literals.
//!
//! Variables and clauses may be added at any point of the search, with no backtracking. A new clause that is
//! already unit implies its literal at the current level, which is later than its watches would have. Such a
//! *late* implication is remembered and made again after each backtrack that leaves its premises standing.

mod analyze;
mod lit;
mod order;
mod reduce;

use smallvec::SmallVec;

pub use lit::Lit;
use order::Order;

/// True literals that cannot hold together.
pub(crate) type Conflict = Vec<Lit>;

/// A stretch of a vector of literals.
#[derive(Clone, Copy)]
struct Span {
    start: u32,
    len: u32,
}

impl Span {
    fn append(pool: &mut Vec<Lit>, lits: impl IntoIterator<Item = Lit>) -> Span {
        let start = pool.len();
        pool.extend(lits);
        Span { start: start as u32, len: (pool.len() - start) as u32 }
    }

    #[inline]
    fn range(self) -> std::ops::Range<usize> {
        self.start as usize..(self.start + self.len) as usize
    }
}

/// The clause that implied a literal, which need not list that literal.
#[derive(Clone, Copy)]
enum Reason {
    Decision,
    Unit,
    Binary(Lit),
    Clause(Span),
    /// In `explanations`, which is cut back with the trail.
    Explained(Span),
}

/// An entry in the list of a literal that a clause watches. An empty `clause` is binary: `blocker` is all the rest.
#[derive(Clone, Copy)]
struct Watch {
    blocker: Lit,
    clause: Span,
}

#[derive(Clone, Copy)]
struct Variable {
    level: u32,
    reason: Reason,
    phase: bool,
    seen: bool,
}

/// A clause of three or more literals; only learnt ones have a glue, and may be deleted.
struct Clause {
    lits: Span,
    glue: Option<u32>,
}

pub(crate) struct Sat {
    /// By literal.
    values: Vec<Option<bool>>,
    watches: Vec<SmallVec<[Watch; 3]>>,
    variables: Vec<Variable>,
    clauses: Vec<Clause>,
    pool: Vec<Lit>,
    explanations: Vec<Lit>,
    trail: Vec<Lit>,
    /// The lengths of `trail` and `explanations` where each level starts.
    levels: Vec<(usize, usize)>,
    propagated: usize,
    /// Implications that the watches may miss, still to be looked at.
    unchecked: Vec<(Lit, Reason)>,
    /// Late implications in force, by the level at which they were last looked at.
    late: Vec<(usize, Lit, Reason)>,
    order: Order,
    learnt_since_reduction: usize,
}

impl Sat {
    pub fn new() -> Sat {
        let mut sat = Sat {
            values: Vec::new(),
            watches: Vec::new(),
            variables: Vec::new(),
            clauses: Vec::new(),
            pool: Vec::new(),
            explanations: Vec::new(),
            trail: Vec::new(),
            levels: Vec::new(),
            propagated: 0,
            unchecked: Vec::new(),
            late: Vec::new(),
            order: Order::new(),
            learnt_since_reduction: 0,
        };
        let truth = sat.new_var();
        sat.make_axiom(truth);
        sat
    }

    pub fn new_var(&mut self) -> Lit {
        self.values.extend([None, None]);
        self.watches.extend([SmallVec::new(), SmallVec::new()]);
        self.variables.push(Variable { level: 0, reason: Reason::Unit, phase: false, seen: false });
        self.order.add_var();
        Lit::positive(self.variables.len() - 1)
    }

    /// Makes a literal that no clause mentions yet true from the start.
    pub fn make_axiom(&mut self, lit: Lit) {
        self.set_true(lit);
    }

    #[inline]
    pub fn value(&self, lit: Lit) -> Option<bool> {
        self.values[lit.index()]
    }

    #[inline]
    pub fn is_true(&self, lit: Lit) -> bool {
        self.value(lit) == Some(true)
    }

    /// Whether `lit` was true when it last had a value.
    #[inline]
    pub fn phase(&self, lit: Lit) -> bool {
        self.variables[lit.var()].phase == lit.is_positive()
    }

    #[inline]
    pub fn level(&self) -> usize {
        self.levels.len()
    }

    #[inline]
    pub fn level_of(&self, lit: Lit) -> usize {
        self.variables[lit.var()].level as usize
    }

    #[inline]
    pub fn trail(&self) -> &[Lit] {
        &self.trail
    }

    /// Whether unit propagation has nothing to do.
    pub fn is_settled(&self) -> bool {
        self.unchecked.is_empty() && self.propagated == self.trail.len()
    }

    pub fn add_clause(&mut self, lits: &[Lit]) {
        let is_fixed = |lit: Lit| self.is_true(lit) && self.level_of(lit) == 0;
        let mut lits: SmallVec<[Lit; 8]> = lits.iter().copied().filter(|&lit| !is_fixed(!lit)).collect();
        lits.sort_unstable();
        lits.dedup();
        if lits.iter().any(|&lit| is_fixed(lit)) || lits.windows(2).any(|pair| pair[0] == !pair[1]) {
            return;
        }
        // The literals to watch are those that are false last, if at all.
        lits.sort_unstable_by_key(|&lit| self.is_true(!lit).then(|| usize::MAX - self.level_of(lit)));
        let reason = self.attach(&lits, None);
        if lits.get(1).is_none_or(|&second| self.is_true(!second)) {
            self.unchecked.push((lits.first().copied().unwrap_or(Lit::FALSE), reason));
        }
    }

    /// Stores a clause, watching its first two literals, and returns it as a reason for the first.
    fn attach(&mut self, lits: &[Lit], glue: Option<u32>) -> Reason {
        let [first, second, ref rest @ ..] = *lits else { return Reason::Unit };
        let clause = Span::append(&mut self.pool, if rest.is_empty() { rest } else { lits }.iter().copied());
        self.watches[first.index()].push(Watch { blocker: second, clause });
        self.watches[second.index()].push(Watch { blocker: first, clause });
        if rest.is_empty() {
            return Reason::Binary(second);
        }
        self.clauses.push(Clause { lits: clause, glue });
        Reason::Clause(clause)
    }

    /// The literals of a reason: false ones, and possibly the one it implies.
    #[inline]
    fn lits_of<'a>(&'a self, reason: &'a Reason) -> &'a [Lit] {
        match reason {
            Reason::Decision | Reason::Unit => &[],
            Reason::Binary(other) => std::slice::from_ref(other),
            Reason::Clause(span) => &self.pool[span.range()],
            Reason::Explained(span) => &self.explanations[span.range()],
        }
    }

    #[inline]
    fn premises<'a>(&'a self, implied: Lit, reason: &'a Reason) -> impl Iterator<Item = Lit> + 'a {
        self.lits_of(reason).iter().filter(move |&&lit| lit != implied).map(|&lit| !lit)
    }

    #[inline]
    fn set_true(&mut self, lit: Lit) {
        self.values[lit.index()] = Some(true);
        self.values[(!lit).index()] = Some(false);
    }

    #[inline]
    fn assign(&mut self, lit: Lit, reason: Reason) {
        self.set_true(lit);
        let level = self.level() as u32;
        self.variables[lit.var()] = Variable { level, reason, phase: lit.is_positive(), seen: false };
        self.trail.push(lit);
    }

    pub fn open_level(&mut self) {
        self.levels.push((self.trail.len(), self.explanations.len()));
    }

    pub fn decide(&mut self, lit: Lit) {
        self.assign(lit, Reason::Decision);
    }

    /// Makes an unassigned literal true because of true `premises`.
    pub fn imply(&mut self, lit: Lit, premises: impl IntoIterator<Item = Lit>) {
        let span = Span::append(&mut self.explanations, premises.into_iter().map(|premise| !premise));
        self.assign(lit, Reason::Explained(span));
    }

    /// The most active unassigned variable, among those that took part in a conflict.
    pub fn most_active(&mut self) -> Option<Lit> {
        std::iter::from_fn(|| self.order.pop())
            .map(Lit::positive)
            .find(|lit| self.values[lit.index()].is_none())
    }

    pub fn backtrack(&mut self, level: usize) {
        let Some((trail, explanations)) = self.levels.drain(level..).next() else { return };
        for lit in self.trail.drain(trail..) {
            self.values[lit.index()] = None;
            self.values[(!lit).index()] = None;
            self.order.offer(lit.var());
        }
        self.explanations.truncate(explanations);
        self.propagated = self.propagated.min(trail);
        while let Some((_, lit, reason)) = self.late.pop_if(|late| late.0 > level) {
            self.unchecked.push((lit, reason));
        }
    }

    pub fn propagate(&mut self) -> Result<(), Conflict> {
        while let Some(&(lit, reason)) = self.unchecked.last() {
            self.check_late(lit, reason)?;
            self.unchecked.pop();
        }
        while let Some(&lit) = self.trail.get(self.propagated) {
            self.propagated += 1;
            let mut watches = std::mem::take(&mut self.watches[(!lit).index()]);
            let result = self.visit_watches(!lit, &mut watches);
            self.watches[(!lit).index()] = watches;
            result?;
        }
        Ok(())
    }

    fn check_late(&mut self, lit: Lit, reason: Reason) -> Result<(), Conflict> {
        if !self.premises(lit, &reason).all(|premise| self.is_true(premise)) {
            return Ok(());
        }
        self.enqueue(lit, reason)?;
        let due = self.premises(lit, &reason).map(|premise| self.level_of(premise)).max().unwrap_or(0);
        if self.level_of(lit) > due {
            self.late.push((self.level(), lit, reason));
        }
        Ok(())
    }

    #[inline]
    fn enqueue(&mut self, lit: Lit, reason: Reason) -> Result<(), Conflict> {
        match self.value(lit) {
            None => self.assign(lit, reason),
            Some(true) => {}
            Some(false) => return Err(self.premises(lit, &reason).chain([!lit]).collect()),
        }
        Ok(())
    }

    fn visit_watches(&mut self, falsified: Lit, watches: &mut SmallVec<[Watch; 3]>) -> Result<(), Conflict> {
        let mut position = 0;
        while let Some(&Watch { blocker, clause }) = watches.get(position) {
            position += 1;
            if self.is_true(blocker) {
                continue;
            }
            if clause.len == 0 {
                self.enqueue(blocker, Reason::Binary(falsified))?;
                continue;
            }
            let lits = &mut self.pool[clause.range()];
            if lits[0] == falsified {
                lits.swap(0, 1);
            }
            let other = lits[0];
            if self.values[other.index()] == Some(true) {
                watches[position - 1].blocker = other;
            } else if let Some(found) =
                lits[2..].iter().position(|lit| self.values[lit.index()] != Some(false))
            {
                lits.swap(1, found + 2);
                self.watches[lits[1].index()].push(Watch { blocker: other, clause });
                position -= 1;
                watches.swap_remove(position);
            } else {
                self.enqueue(other, Reason::Clause(clause))?;
            }
        }
        Ok(())
    }
}
