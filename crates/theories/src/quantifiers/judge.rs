//! The truth of quantifiers in one model.
//!
//! A universal is true if its body is at each of finitely many points, or if a sub-query refutes its negation with the
//! model written in. It is false only if the evaluator finds its body false at some constants.

use dashu_int::IBig;
use plait_budget::{Ticked, deeper};
use plait_engine::Decision;
use plait_term::{Args, Evaluator, Model, Op, Sort, Term, TermMap, TermSet, Terms, Undefined, Value};

use super::clause::Clause;
use super::closing::close;
use super::eliminate::Eliminator;
use super::universal::Universals;
use super::universe::universe;
use crate::folding::{self, copies, specialise};
use crate::oracle::Oracle;
use crate::round::Decide;

/// At how many points the body of one universal is evaluated, rather than asked about.
const MOST_POINTS: u64 = 4096;

#[derive(Clone)]
pub(super) enum Truth {
    Holds,
    /// With a constant for each variable, unless the universal has been rewritten.
    Fails(Args),
    Unknown,
}

/// For each universal with a model written in, what a sub-query has found, and the work that it was allowed.
pub(super) type Findings = TermMap<(Truth, u64)>;

pub(super) struct Judge<'a> {
    pub oracle: &'a mut dyn Oracle,
    pub decide: Decide,
    pub model: &'a Model,
    pub eliminator: &'a mut Eliminator,
    pub universals: &'a Universals,
    pub findings: &'a mut Findings,
    /// For each sub-query.
    pub work: u64,
    pub truths: TermMap<Truth>,
}

impl Judge<'_> {
    pub fn terms(&mut self) -> &mut Terms {
        self.oracle.terms()
    }

    /// Settles in the evaluator the quantifiers that the value depends on.
    pub fn value(&mut self, evaluator: &mut Evaluator, term: Term) -> Ticked<Result<Value, Undefined>> {
        let mut tried = TermSet::default();
        loop {
            let value = evaluator.evaluate(self.oracle.terms(), self.model, term)?;
            let Err(Undefined(first)) = value else { return Ok(value) };
            let terms = self.oracle.terms();
            let next = match terms.op(first) {
                Op::Forall(_) if !tried.contains(&first) => Some(first),
                _ => evaluator.open_quantifiers(terms).into_iter().find(|open| !tried.contains(open)),
            };
            let Some(quantifier) = next else { return Ok(value) };
            tried.insert(quantifier);
            match self.truth(quantifier)? {
                Truth::Holds => evaluator.settle(quantifier, true),
                Truth::Fails(_) => evaluator.settle(quantifier, false),
                Truth::Unknown => {}
            }
        }
    }

    pub fn constant(&mut self, term: Term) -> Ticked<Option<Term>> {
        Ok(self.value(&mut Evaluator::default(), term)?.ok().map(|value| self.terms().constant(&value)))
    }

    pub fn fails_at(&mut self, variables: &[Term], body: Term, constants: &[Term]) -> Ticked<bool> {
        let instance = specialise(self.terms(), variables, body, constants)?;
        Ok(self.constant(instance)? == Some(Term::FALSE))
    }

    pub fn truth(&mut self, quantifier: Term) -> Ticked<Truth> {
        if let Some(known) = self.truths.get(&quantifier) {
            return Ok(known.clone());
        }
        // A recursive function may lead back here.
        self.truths.insert(quantifier, Truth::Unknown);
        let truth = deeper(|| self.examine(quantifier))?;
        self.truths.insert(quantifier, truth.clone());
        Ok(truth)
    }

    fn examine(&mut self, quantifier: Term) -> Ticked<Truth> {
        let simpler = self.eliminator.simplify(self.oracle.terms(), quantifier)?;
        if simpler != quantifier {
            return self.without_variables(simpler);
        }
        let parts = self.terms().as_forall(quantifier).expect("it is a universal");
        if let Some(witness) =
            self.universals.get(quantifier).and_then(|universal| universal.witness.as_ref())
        {
            let constants = folding::constants(self.oracle.terms(), self.model, &witness.constants)?;
            if self.fails_at(&parts.variables, parts.body, &constants)? {
                return Ok(Truth::Fails(constants));
            }
        }
        self.search(&parts.variables, parts.body, MOST_POINTS)
    }

    fn without_variables(&mut self, formula: Term) -> Ticked<Truth> {
        Ok(match self.constant(formula)? {
            Some(Term::TRUE) => Truth::Holds,
            Some(_) => Truth::Fails(Args::new()),
            None => Truth::Unknown,
        })
    }

    fn search(&mut self, variables: &[Term], body: Term, most_points: u64) -> Ticked<Truth> {
        if variables.is_empty() {
            return self.without_variables(body);
        } else if body == Term::TRUE {
            return Ok(Truth::Holds);
        }
        let Some((at, points)) = self.finite_variable(variables, body, most_points)? else {
            return self.ask(variables, body);
        };
        let (others, mut truth) = ([&variables[..at], &variables[at + 1..]].concat(), Truth::Holds);
        for &point in &points {
            let instance = specialise(self.terms(), &[variables[at]], body, &[point])?;
            match deeper(|| self.search(&others, instance, most_points / points.len() as u64))? {
                Truth::Holds => {}
                Truth::Fails(mut constants) => {
                    constants.insert(at, point);
                    return Ok(Truth::Fails(constants));
                }
                Truth::Unknown => truth = Truth::Unknown,
            }
        }
        Ok(truth)
    }

    /// The position of a variable that need be tried at these values only. It is not worth it if others are unbounded.
    fn finite_variable(
        &mut self,
        variables: &[Term],
        body: Term,
        most: u64,
    ) -> Ticked<Option<(usize, Vec<Term>)>> {
        let terms = self.oracle.terms();
        for (at, &variable) in variables.iter().enumerate() {
            if let Some(elements) = universe(terms, self.model, terms.sort(variable)) {
                return Ok(Some((at, elements)));
            }
        }
        let Some(clause) = Clause::over(terms, variables, body)? else { return Ok(None) };
        for &variable in variables {
            let range = clause.range(terms, variable, clause.all())?;
            if terms.sorts.count(terms.sort(variable)).is_none()
                && (range.lower.is_empty() || range.upper.is_empty())
            {
                return Ok(None);
            }
        }
        for (at, &variable) in variables.iter().enumerate() {
            let terms = self.oracle.terms();
            let sort = terms.sort(variable);
            if let Some(count) = terms.sorts.count(sort).filter(|&count| count <= most) {
                return Ok(Some((
                    at,
                    (0..count).map(|number| terms.nth_constant(sort, number)).collect::<Ticked<_>>()?,
                )));
            } else if sort == Sort::Int
                && let Some(ends) = clause.range(terms, variable, clause.uses(variable))?.ends(terms)
                && let Some((first, count)) = self.extent(ends)?.filter(|&(_, count)| count <= most)
            {
                return Ok(Some((at, (0..count).map(|step| self.terms().int(&first + step)).collect())));
            }
        }
        Ok(None)
    }

    /// The first integer between the ends, and how many there are.
    pub fn extent(&mut self, [first, last]: [Term; 2]) -> Ticked<Option<(IBig, u64)>> {
        let mut evaluator = Evaluator::default();
        let (Ok(first), Ok(last)) = (self.value(&mut evaluator, first)?, self.value(&mut evaluator, last)?)
        else {
            return Ok(None);
        };
        let count = (last.int() - first.int() + IBig::ONE).max(IBig::ZERO);
        Ok(Some((first.int().clone(), u64::try_from(count).unwrap_or(u64::MAX))))
    }

    fn ask(&mut self, variables: &[Term], body: Term) -> Ticked<Truth> {
        let terms = self.oracle.terms();
        let closed = close(terms, self.model, body, variables, false)?;
        let key = terms.app(Op::Forall(variables.len() as u32), &[variables, &[closed]].concat());
        let found = match self.findings.get(&key) {
            Some((truth, work)) if !matches!(truth, Truth::Unknown) || *work >= self.work => truth.clone(),
            _ => self.refute(key, variables, closed)?,
        };
        Ok(match found {
            Truth::Fails(constants) if !self.fails_at(variables, body, &constants)? => Truth::Unknown,
            found => found,
        })
    }

    /// What is still free in the body lies inside recursive functions. It is pinned, and then the finding is not kept.
    fn refute(&mut self, key: Term, variables: &[Term], closed: Term) -> Ticked<Truth> {
        let terms = self.oracle.terms();
        let unknowns = copies(terms, variables);
        let instance = specialise(terms, variables, closed, &unknowns)?;
        let mut formulas = vec![terms.not(instance)];
        for part in terms.reachable(&[closed])? {
            if let Some(value) = self.model.get(part) {
                let constant = terms.constant(value);
                formulas.push(terms.eq(part, constant));
            }
        }
        let decide = self.decide;
        let truth = match instance {
            Term::TRUE => Truth::Holds,
            _ => match self.oracle.attempt(self.work, false, &mut |oracle| decide(oracle, &formulas))? {
                Decision::Unsat(_) => Truth::Holds,
                Decision::Sat(model) => Truth::Fails(folding::constants(self.terms(), &model, &unknowns)?),
                Decision::Unknown(_) => Truth::Unknown,
            },
        };
        if formulas.len() == 1 {
            self.findings.insert(key, (truth.clone(), self.work));
        }
        Ok(truth)
    }
}
