//! Bringing terms into normal form, and formulas into the core language. Nothing recurses.

use plait_budget::{Ticked, tick};
use plait_rules::table::theories::SOLVE_EQUATION;
use plait_rules::{detail, log};
use plait_term::{Args, Evaluator, Model, Op, Sort, Term, Terms};

use crate::folding::fold;
use crate::ledger::Ledger;
use crate::registry;
use crate::theory::Theory;

pub(crate) struct Reducer {
    pub ledger: Ledger,
    pub theories: Vec<Box<dyn Theory>>,
    /// Holds the values of ground terms.
    folder: Evaluator,
}

enum Task {
    Enter(Term),
    /// Its arguments have normal forms.
    Leave(Term),
    /// The first term has the normal form of the second.
    Copy(Term, Term),
}

impl Default for Reducer {
    fn default() -> Reducer {
        Reducer { ledger: Ledger::default(), theories: registry::theories(), folder: Evaluator::default() }
    }
}

impl Reducer {
    pub fn normal_form(&mut self, terms: &mut Terms, root: Term) -> Ticked<Term> {
        let mut tasks = vec![Task::Enter(root)];
        while let Some(task) = tasks.pop() {
            tick()?;
            match task {
                Task::Enter(term) | Task::Leave(term) if self.is_done(terms, term) => {}
                Task::Enter(term) => {
                    tasks.push(Task::Leave(term));
                    tasks.extend(operands(terms, term).iter().rev().map(|&arg| Task::Enter(arg)));
                }
                Task::Leave(term) => match self.step(terms, term)? {
                    next if next == term => _ = self.ledger.forms.insert(term, term),
                    next => tasks.extend([Task::Copy(term, next), Task::Enter(next)]),
                },
                Task::Copy(term, next) => _ = self.ledger.forms.insert(term, self.ledger.normal_form(next)),
            }
        }
        Ok(self.ledger.normal_form(root))
    }

    /// The normal form of a formula that is to hold.
    pub fn assertion(&mut self, terms: &mut Terms, formula: Term) -> Ticked<Term> {
        let form = self.normal_form(terms, formula)?;
        self.theories.iter_mut().try_for_each(|theory| theory.notice(terms, &mut self.ledger, formula))?;
        Ok(form)
    }

    /// Reduces all that the theories have asked for, and returns their axioms in the core language.
    pub fn take_axioms(&mut self, terms: &mut Terms) -> Ticked<Vec<Term>> {
        let mut reduced = Vec::new();
        while !(self.ledger.axioms.is_empty() && self.ledger.tracked.is_empty()) {
            for term in std::mem::take(&mut self.ledger.tracked) {
                self.normal_form(terms, term)?;
            }
            for axiom in std::mem::take(&mut self.ledger.axioms) {
                reduced.push(self.assertion(terms, axiom)?);
            }
        }
        reduced.retain(|&axiom| axiom != Term::TRUE);
        Ok(reduced)
    }

    /// Lets a variable stand for what these formulas, which are asserted, say that it is. Tells whether any does.
    /// A variable of a core sort stands only for a constant, and only as an argument of another theory.
    pub fn solve_equations(&mut self, terms: &mut Terms, formulas: &[Term]) -> Ticked<bool> {
        let mut has_solved = false;
        let conjuncts = terms.post_order_except(formulas, |formula| terms.op(formula) != Op::And)?;
        let conjuncts: Vec<Term> =
            conjuncts.iter().flat_map(|&and| terms.args(and)).chain(formulas).copied().collect();
        for conjunct in conjuncts {
            let Some([left, right]) = terms.matching(conjunct, Op::Eq) else { continue };
            for (variable, value) in [(left, right), (right, left)] {
                let sort = terms.sort(variable);
                let fits = !sort.is_core() || sort != Sort::RegLan && terms.is_constant(value);
                if !fits || !terms.is_var(variable) || self.ledger.forms.contains_key(&variable) {
                    continue;
                }
                let form = self.normal_form(terms, value)?;
                if !self.ledger.forms.contains_key(&variable) && SOLVE_EQUATION.applies() {
                    log::describe(|| detail![variable, " stands for ", value]);
                    self.ledger.forms.insert(variable, form);
                    has_solved = true;
                }
            }
        }
        Ok(has_solved)
    }

    fn is_done(&self, terms: &Terms, term: Term) -> bool {
        !terms.holds_theory(term) || self.ledger.forms.contains_key(&term)
    }

    /// An equivalent term that is nearer to its normal form, or the term itself if it is one.
    fn step(&mut self, terms: &mut Terms, term: Term) -> Ticked<Term> {
        let (op, args) = (terms.op(term), Args::from_slice(operands(terms, term)));
        let forms: Args = args.iter().map(|&arg| self.argument(terms, arg)).collect::<Ticked<_>>()?;
        if forms != args {
            return Ok(terms.build(op, &forms));
        } else if let Some(value) = fold(terms, term)? {
            return Ok(terms.constant(&value));
        }
        let Some(owner) = registry::owner(terms, term) else { return Ok(term) };
        let reduced = self.theories[owner as usize].reduce(terms, &mut self.ledger, term)?;
        let sort = terms.sort(term);
        Ok(if reduced == term && sort.is_core() { terms.variable("approximation", sort) } else { reduced })
    }

    fn argument(&mut self, terms: &mut Terms, arg: Term) -> Ticked<Term> {
        let form = self.ledger.normal_form(arg);
        let is_foldable =
            terms.is_ground(form) && matches!(terms.sort(form), Sort::Bool | Sort::Int | Sort::String);
        if !is_foldable || terms.is_constant(form) {
            return Ok(form);
        }
        let value = self.folder.value(terms, &Model::default(), form)?;
        Ok(terms.constant(&value))
    }
}

/// The arguments that are reduced before the term is.
fn operands(terms: &Terms, term: Term) -> &[Term] {
    let is_closed = terms.is_constant(term) || matches!(terms.op(term), Op::Forall(_) | Op::Opaque(_));
    if is_closed { &[] } else { terms.args(term) }
}
