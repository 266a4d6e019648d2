//! The solver's state, and how constraints are added to it and values read from it.

use plait_arith::{Int, Linear, Var};
use plait_engine::{Coverage, Statistics};
use plait_term::{Model, Op, Term, Terms};

use crate::sat::Sat;
use crate::state::{Arithmetic, Encoding, Gates, Journal, Lemmas, Node, Relevancy, Schedule};
use crate::{Atom, Derived, Lit, Range};

/// A CDCL(T) solver with linear integer arithmetic built in.
pub struct Solver {
    pub(crate) sat: Sat,
    /// By Boolean variable.
    pub(crate) nodes: Vec<Node>,

    pub(crate) gates: Gates,
    pub(crate) arithmetic: Arithmetic,
    pub(crate) relevancy: Relevancy,
    pub(crate) lemmas: Lemmas,
    pub(crate) encoding: Encoding,
    pub(crate) schedule: Schedule,
    pub(crate) coverage: Coverage,
    pub(crate) journal: Journal,
    /// The values that a foreign integer term with this operator can take.
    pub(crate) range_of: fn(Op) -> Range,
}

impl Default for Solver {
    fn default() -> Solver {
        Solver::new()
    }
}

impl Solver {
    pub fn new() -> Solver {
        Solver::with_ranges(|_| Range::default())
    }

    /// A solver that takes for granted that each integer variable and foreign term lies in its operator's range.
    pub fn with_ranges(range_of: fn(Op) -> Range) -> Solver {
        Solver {
            sat: Sat::new(),
            nodes: vec![Node::Free(None)],

            gates: Gates::default(),
            arithmetic: Arithmetic::default(),
            relevancy: Relevancy::new(),
            lemmas: Lemmas::default(),
            encoding: Encoding::default(),
            schedule: Schedule::default(),
            coverage: Coverage::default(),
            journal: Journal::default(),
            range_of,
        }
    }

    /// Returns the clauses that the search has derived since the last call, and records those to come.
    pub fn take_journal(&mut self) -> Vec<Derived> {
        self.journal.0.replace(Vec::new()).unwrap_or_default()
    }

    pub(crate) fn new_node(&mut self, node: Node) -> Lit {
        let lit = self.sat.new_var();
        self.nodes.push(node);

        self.relevancy.add_var();
        lit
    }

    /// A Boolean variable with no meaning of its own.
    pub fn new_literal(&mut self) -> Lit {
        self.new_node(Node::Free(None))
    }

    /// A literal that is always true, as a guard for requirements that matter only when something needs it.
    pub fn new_guard(&mut self) -> Lit {
        let guard = self.new_literal();
        self.sat.make_axiom(guard);
        guard
    }

    /// Makes the variables of `linear` relevant whenever `guard` is.
    pub fn depend_on(&mut self, guard: Lit, linear: &Linear) {
        for (var, _) in linear.terms() {
            self.relevancy.attach(guard, self.presence(*var));
        }
    }

    /// Makes `lit` true and relevant.
    pub fn require(&mut self, lit: Lit) {
        self.require_when(Lit::TRUE, lit);
    }

    /// Adds `guard → lit`, and makes `lit` relevant whenever `guard` is.
    pub fn require_when(&mut self, guard: Lit, lit: Lit) {
        self.sat.add_clause(&[!guard, lit]);
        self.relevancy.attach(guard, lit);
    }

    /// Adds a clause that only prunes: it propagates, but a final check may come while it is still open.
    pub fn add_clause(&mut self, lits: &[Lit]) {
        self.sat.add_clause(lits);
    }

    /// Restarts, and from now on decides `lit` before all else, until it is refuted or another takes its place.
    pub fn decide_first(&mut self, lit: Lit) {
        self.backtrack(0);
        self.schedule.first_decision = Some(lit);
    }

    pub fn value(&self, lit: Lit) -> Option<bool> {
        self.sat.value(lit)
    }

    /// Whether `lit` is true whatever has been decided.
    pub fn is_fixed(&self, lit: Lit) -> bool {
        self.sat.is_true(lit) && self.sat.level_of(lit) == 0
    }

    /// The value of `linear` during a final check, or after a search that found a model.
    pub fn evaluate(&self, linear: &Linear) -> Int {
        self.arithmetic.arith.evaluate(linear)
    }

    /// Whether `lit` is true and needed for what is required.
    pub fn is_relevant(&self, lit: Lit) -> bool {
        self.relevancy.contains(lit)
    }

    /// The relevant foreign atoms, in the order in which they became so.
    pub fn relevant_atoms(&self) -> &[Atom] {
        &self.relevancy.atoms
    }

    /// The integer variables and foreign integer terms in relevant arithmetic literals.
    pub fn relevant_integers(&self) -> impl Iterator<Item = (Term, Var)> {
        self.relevancy.lits.iter().filter_map(|lit| match self.nodes[lit.var()] {
            Node::Presence(var) => Some((self.term_of(var)?, var)),
            _ => None,
        })
    }

    /// The relevant literals, in the order in which they became so.
    pub fn relevant(&self) -> &[Lit] {
        &self.relevancy.lits
    }

    /// The relevant arithmetic literals, each with an expression that it makes at most zero.
    pub fn relevant_inequalities(&self) -> impl Iterator<Item = (Lit, Linear)> {
        self.relevancy.lits.iter().filter_map(|&lit| Some((lit, self.inequality(lit)?)))
    }

    /// Gives the current value to each Boolean and integer variable that `model` lacks.
    pub fn complete_model(&self, terms: &Terms, model: &mut Model) {
        for (&term, &lit) in &self.encoding.literals {
            if terms.is_var(term) && model.get(term).is_none() {
                model.set(term, self.sat.is_true(lit));
            }
        }
        for (&term, linear) in &self.encoding.integers {
            if matches!(terms.op(term), Op::Var(_)) && model.get(term).is_none() {
                model.set(term, self.evaluate(linear).to_big());
            }
        }
    }

    pub fn report(&self, stats: &mut Statistics) {
        stats.add("decisions", self.schedule.decisions);
        stats.add("conflicts", self.schedule.conflicts);
        stats.add("final checks", self.schedule.final_checks);
        stats.add("pivots", self.arithmetic.arith.pivots());
        stats.add("boolean variables", self.nodes.len() as u64);
    }
}
