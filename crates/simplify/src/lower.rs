//! Lowering the languages that are not ground.
//!
//! A membership in a `RegLan` constant goes exactly, by Ackermann's reduction: it becomes a Boolean variable, and equal
//! strings give equal truths. Memberships in Boolean combinations of such constants are taken apart first. What is
//! left is over-approximated by variables.

use indexmap::IndexMap;
use plait_budget::{Ticked, deeper, tick};
use plait_rules::table::passes as rule;
use plait_rules::{Rule, detail, log};
use plait_term::{Args, Op, Sort, Term, TermMap, TermSet, Terms};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::conjunction::Conjunction;
use crate::inline;

const OPEN_LANGUAGE: &str = "a RegLan constant with no definition";

/// Names the construct that was over-approximated, if any.
pub fn lower(conjunction: &mut Conjunction) -> Ticked<Option<String>> {
    let mut lowering = Lowering { terms: conjunction.terms, state: Abstraction::default() };
    let mut formulas = lowering.lower_all(&conjunction.conjuncts)?;
    lowering.add_congruences()?;
    let Abstraction { members, side_conditions, approximated, .. } = lowering.state;
    if formulas != conjunction.conjuncts {
        rule::LOWERING.require()?;
        log::describe(|| detail![format!("{} side conditions are asserted", side_conditions.len())]);
    }
    formulas.extend(side_conditions);
    for (language, members) in members {
        conjunction.rebuilder.define_language(language, members.into_iter().collect());
    }
    conjunction.set(&formulas)?;
    inline::propagate(conjunction)?;
    Ok(approximated)
}

#[derive(Default)]
struct Abstraction {
    /// The regexes that mention a constant with no definition.
    open: TermSet,
    /// For each such constant, the strings that it is asked about, with the variables that answer.
    members: IndexMap<Term, IndexMap<Term, Term, FxBuildHasher>, FxBuildHasher>,
    memberships: FxHashMap<(Term, Term), Term>,
    side_conditions: Vec<Term>,
    approximated: Option<String>,
}

struct Lowering<'a> {
    terms: &'a mut Terms,
    state: Abstraction,
}

impl Lowering<'_> {
    fn lower_all(&mut self, formulas: &[Term]) -> Ticked<Vec<Term>> {
        let mut images = TermMap::default();
        for term in self.terms.post_order(formulas)? {
            let args: Args = self.terms.args(term).iter().map(|arg| images[arg]).collect();
            let mentions_open = args.iter().any(|arg| self.state.open.contains(arg));
            let image = self.lower_one(term, &args, mentions_open)?;
            if self.terms.sort(image) == Sort::RegLan && (mentions_open || self.terms.is_var(image)) {
                self.state.open.insert(image);
            }
            images.insert(term, image);
        }
        Ok(formulas.iter().map(|formula| images[formula]).collect())
    }

    fn lower_one(&mut self, term: Term, args: &[Term], mentions_open: bool) -> Ticked<Term> {
        let (op, sort) = (self.terms.op(term), self.terms.sort(term));
        let (rule, image): (Rule, Term) = match (op, args) {
            (Op::InRe, &[string, regex]) if mentions_open => {
                (rule::LOWER_OPEN_LANGUAGE, self.membership(string, regex)?)
            }
            (Op::Eq, &[left, right]) if self.terms.sort(left) == Sort::RegLan => {
                // Languages that differ do so at some word. Of those that do not, only this word is looked at.
                let word =
                    self.approximate("an equation between languages that are not ground", Sort::String);
                (rule::LOWER_LANGUAGE_TERM, self.connective(Op::Eq, &[], word, &[left, right])?)
            }
            _ if mentions_open && sort != Sort::RegLan => {
                (rule::LOWER_LANGUAGE_TERM, self.approximate(OPEN_LANGUAGE, sort))
            }
            _ => return Ok(self.terms.app(op, args)),
        };
        rule.require()?;
        log::describe(|| detail![term, " becomes ", image]);
        Ok(image)
    }

    fn membership(&mut self, string: Term, regex: Term) -> Ticked<Term> {
        if !self.state.open.contains(&regex) {
            return Ok(self.terms.app(Op::InRe, &[string, regex]));
        } else if let Some(&known) = self.state.memberships.get(&(string, regex)) {
            return Ok(known);
        }
        tick()?;
        let args = self.terms.copy_args(regex);
        let formula = match self.terms.op(regex) {
            Op::Var(_) => {
                let belongs = self.terms.variable("belongs", Sort::Bool);
                self.state.members.entry(regex).or_default().insert(string, belongs);
                belongs
            }
            Op::ReUnion => self.connective(Op::Or, &[], string, &args)?,
            Op::ReInter => self.connective(Op::And, &[], string, &args)?,
            Op::ReComp => self.connective(Op::Not, &[], string, &args)?,
            Op::Ite => self.connective(Op::Ite, &args[..1], string, &args[1..])?,
            Op::ReLoop => self.repetition(string, &args)?,
            _ => self.approximate(OPEN_LANGUAGE, Sort::Bool),
        };
        self.state.memberships.insert((string, regex), formula);
        Ok(formula)
    }

    fn connective(&mut self, op: Op, conditions: &[Term], string: Term, regexes: &[Term]) -> Ticked<Term> {
        let mut args = Args::from_slice(conditions);
        for &regex in regexes {
            args.push(deeper(|| self.membership(string, regex))?);
        }
        Ok(self.terms.build(op, &args))
    }

    /// No round and one round are exact, and more are over-approximated.
    fn repetition(&mut self, string: Term, args: &[Term]) -> Ticked<Term> {
        let bound = |at: usize| args.get(at).and_then(|&bound| self.terms.as_i64(bound)).unwrap_or(i64::MAX);
        let rounds = bound(1)..=bound(2);
        let mut cases = Args::new();
        if rounds.contains(&0) {
            cases.push(self.terms.eq(string, Term::EMPTY));
        }
        if rounds.contains(&1) {
            cases.push(deeper(|| self.membership(string, args[0]))?);
        }
        if *rounds.end() > 1 {
            cases.push(self.approximate(OPEN_LANGUAGE, Sort::Bool));
        }
        Ok(self.terms.or(&cases))
    }

    fn approximate(&mut self, construct: &str, sort: Sort) -> Term {
        self.state.approximated.get_or_insert_with(|| construct.into());
        self.terms.variable("approximation", sort)
    }

    fn add_congruences(&mut self) -> Ticked<()> {
        for members in self.state.members.values() {
            for (index, (&string, &belongs)) in members.iter().enumerate() {
                for (&earlier, &earlier_belongs) in &members[..index] {
                    tick()?;
                    let differ = self.terms.ne(string, earlier);
                    if differ != Term::TRUE {
                        let agree = self.terms.eq(belongs, earlier_belongs);
                        let congruence = self.terms.or(&[differ, agree]);
                        rule::LOWER_CONGRUENCE.require()?;
                        log::describe(|| detail![congruence]);
                        self.state.side_conditions.push(congruence);
                    }
                }
            }
        }
        Ok(())
    }
}
