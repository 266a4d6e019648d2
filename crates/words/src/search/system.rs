//! The state of one node: a language per variable, the open facts, and how to extend a model to the rest.
//!
//! A variable is *measured* if its length occurs in an integer constraint that the strings do not imply. The
//! model must give it the length that the arithmetic chose, so the variables that replace it are measured too.
//! A variable is *counted* if the arithmetic knows it at all; for one that is not measured, that only prunes.

use std::rc::Rc;

use plait_arith::{Constraint, Linear, Var};
use plait_automata::{Re, Regexes, Word};
use plait_budget::{Ticked, charge};
use plait_rules::log;
use plait_term::{Function, Term, Terms, words::check_length};

use super::{Assignment, Context, Reason};
use crate::{Basic, Concat, Conjunction, Kind, Token, Valuation, concatenation, length};

#[derive(Clone, Debug)]
pub struct Fact {
    pub basic: Basic,
    pub reason: Reason,
    /// For an equation or a function: the arithmetic knows what it says about lengths.
    pub is_counted: bool,
    /// For the engine's own use. It stays when the fact is simplified.
    pub is_marked: bool,
}

impl Fact {
    pub fn new(basic: Basic, reason: Reason) -> Fact {
        Fact { basic, reason, is_counted: false, is_marked: false }
    }

    /// The sides of an equation.
    pub fn sides(&self) -> Option<[&Concat; 2]> {
        if let Basic::Equal(left, right) = &self.basic { Some([left, right]) } else { None }
    }
}

#[derive(Clone)]
pub(super) enum Status {
    Open,
    /// Replaced by a concatenation.
    Defined(Concat, Reason),
    /// Gone from all facts; an [`Extension`] gives its value.
    Derived,
}

#[derive(Clone)]
pub(super) struct Variable {
    pub kind: Kind,
    pub status: Status,
    /// The intersection of `parts`, which keep their own reasons so that conflicts stay small.
    pub language: Re,
    pub parts: Vec<(Re, Reason)>,
    pub is_measured: bool,
    pub is_counted: bool,
}

/// The letter of `string` at `position` has this `code`.
#[derive(Clone)]
pub(super) struct Lookup {
    pub string: Concat,
    pub position: Linear,
    pub code: Var,
    pub reason: Reason,
}

type Computation = dyn Fn(&mut Terms, &mut Assignment) -> Ticked<()>;

/// A way to value eliminated variables. Later extensions run first.
#[derive(Clone)]
pub(super) enum Extension {
    Definition(Var),
    Computation(Rc<Computation>),
}

/// What a derivation calls the variables and functions of a conjunction.
pub(super) struct Labels {
    pub terms: Vec<Option<Term>>,
    pub functions: Vec<(Function, String)>,
}

/// A fact and a filter for its variables: bit `v mod 64` is set for each variable `v`.
#[derive(Clone)]
pub(super) struct Settled(pub Rc<Fact>, pub u64);

pub(super) fn signature(var: Var) -> u64 {
    1 << (var.index() % 64)
}

#[derive(Clone, Default)]
pub struct System {
    pub(super) variables: Vec<Rc<Variable>>,
    /// Simplified, and free of defined variables.
    pub(super) settled: Vec<Settled>,
    pub(super) pending: Vec<Fact>,
    /// The variables whose language has changed since it was last examined.
    pub(super) restricted: Vec<Var>,
    /// The counted variables whose length bounds the arithmetic has not heard yet.
    pub(super) unbounded: Vec<Var>,
    pub(super) arithmetic: Vec<Rc<(Constraint, Reason)>>,
    pub(super) lookups: Vec<Lookup>,
    pub(super) extensions: Vec<Extension>,
    /// Reading the numerals column by column has failed on this path.
    pub(super) numerals_undecided: bool,
    /// Only while a derivation is recorded.
    pub(super) labels: Option<Rc<Labels>>,
}

impl System {
    /// The variables of a conjunction, without its constraints.
    pub(crate) fn over(terms: &Terms, conjunction: &Conjunction) -> System {
        let mut system = System::default();
        conjunction.kinds.iter().for_each(|&kind| _ = system.new_var(kind));
        if log::is_recording() {
            let functions = conjunction.constraints.iter().filter_map(|basic| match basic {
                Basic::Apply(application) => {
                    Some((application.function, terms.function(application.function).name().into()))
                }
                _ => None,
            });
            system.labels =
                Some(Rc::new(Labels { terms: conjunction.labels.clone(), functions: functions.collect() }));
        }
        system
    }

    pub(super) fn variable(&self, var: Var) -> &Variable {
        &self.variables[var.index()]
    }

    fn variable_mut(&mut self, var: Var) -> &mut Variable {
        Rc::make_mut(&mut self.variables[var.index()])
    }

    pub fn new_var(&mut self, kind: Kind) -> Var {
        let (status, language, parts) = (Status::Open, Re::ALL, Vec::new());
        self.variables.push(Rc::new(Variable {
            kind,
            status,
            language,
            parts,
            is_measured: false,
            is_counted: false,
        }));
        Var::new(self.variables.len() - 1)
    }

    /// A new string variable in `language`.
    pub fn fresh(&mut self, language: Re, reason: &Reason) -> Var {
        let var = self.new_var(Kind::String);
        self.member(vec![Token::Var(var)], language, reason);
        var
    }

    pub fn var_count(&self) -> usize {
        self.variables.len()
    }

    /// The string variables that still need a value.
    pub fn open_strings(&self) -> impl Iterator<Item = Var> {
        let is_open = |var: &Var| {
            matches!(self.variable(*var), Variable { kind: Kind::String, status: Status::Open, .. })
        };
        (0..self.variables.len()).map(Var::new).filter(is_open)
    }

    pub fn language(&self, var: Var) -> Re {
        self.variable(var).language
    }

    pub fn is_measured(&self, var: Var) -> bool {
        self.variable(var).is_measured
    }

    /// `reason`, and why the variables of `string` have their languages.
    pub fn with_languages(&self, reason: &Reason, string: &[Token]) -> Reason {
        let mut reason = reason.clone();
        for var in crate::variables(string) {
            self.variable(var).parts.iter().for_each(|part| reason.absorb(&part.1));
        }
        reason
    }

    /// The reasons of these facts, and of the languages of their variables.
    pub fn reason_of(&self, positions: impl IntoIterator<Item = usize>) -> Reason {
        positions.into_iter().map(|position| self.fact(position)).fold(Reason::default(), |reason, fact| {
            fact.basic
                .strings()
                .fold(reason.join(&fact.reason), |reason, string| self.with_languages(&reason, string))
        })
    }

    /// The words that `string` can spell if each occurrence of a variable chooses for itself.
    pub fn language_of(&self, regexes: &mut Regexes, string: &[Token]) -> Re {
        concatenation(regexes, string, |var| self.language(var))
    }

    /// Limits on the length of `string` by the languages of its variables.
    pub fn length_bounds(&self, regexes: &Regexes, string: &[Token]) -> (u64, Option<u64>) {
        string.iter().fold((0, Some(0)), |(least, most), token| {
            let (low, high) =
                token.as_var().map_or((1, Some(1)), |var| regexes.length_bounds(self.language(var)));
            (least.saturating_add(low), most.zip(high).and_then(|(most, high)| most.checked_add(high)))
        })
    }

    /// The one length that the words of a variable have, if it is not huge.
    pub fn fixed_length(&self, regexes: &Regexes, var: Var) -> Option<u64> {
        let (least, most) = regexes.length_bounds(self.language(var));
        (most == Some(least) && least < u64::from(u32::MAX)).then_some(least)
    }

    /// A measure of the work of one pass over the system, in ticks.
    pub fn size(&self) -> usize {
        4 + (self.variables.len() + self.settled.len() + self.extensions.len() + self.arithmetic.len()) / 8
    }

    pub fn facts(&self) -> impl DoubleEndedIterator<Item = (usize, &Fact)> {
        self.settled.iter().map(|settled| &*settled.0).enumerate()
    }

    /// The equations among the facts, with their positions.
    pub fn equations(&self) -> impl DoubleEndedIterator<Item = (usize, [&Concat; 2])> {
        self.facts().filter_map(|(position, fact)| Some((position, fact.sides()?)))
    }

    pub fn fact_count(&self) -> usize {
        self.settled.len()
    }

    pub fn fact(&self, position: usize) -> &Fact {
        &self.settled[position].0
    }

    /// For changes that bring in no new variable.
    pub fn fact_mut(&mut self, position: usize) -> &mut Fact {
        Rc::make_mut(&mut self.settled[position].0)
    }

    /// Removes a fact. Those after it move up.
    pub fn take(&mut self, position: usize) -> Fact {
        Rc::unwrap_or_clone(self.settled.remove(position).0)
    }

    /// Counts an open-ended split on a fact towards the depth limit, and gives the fact's reason.
    pub fn deepen(&mut self, position: usize) -> Reason {
        self.fact_mut(position).reason = self.fact(position).reason.deeper();
        self.fact(position).reason.clone()
    }

    /// Adds a fact that is simplified already.
    pub fn settle(&mut self, fact: Fact) {
        let filter = fact.basic.string_variables().fold(0, |filter, var| filter | signature(var));
        self.settled.push(Settled(Rc::new(fact), filter));
    }

    pub fn add_fact(&mut self, fact: Fact) {
        self.pending.push(fact);
    }

    pub fn add(&mut self, basic: Basic, reason: &Reason) {
        self.add_fact(Fact::new(basic, reason.clone()));
    }

    pub fn member(&mut self, string: Concat, language: Re, reason: &Reason) {
        if language != Re::ALL {
            self.add(Basic::Member(string, language), reason);
        }
    }

    pub fn restrict(&mut self, regexes: &mut Regexes, var: Var, language: Re, reason: Reason) {
        let both = regexes.inter(self.language(var), language);
        if both == self.language(var) {
            return;
        }
        let variable = self.variable_mut(var);
        if both == language {
            variable.parts.clear();
        }
        variable.language = both;
        variable.parts.push((language, reason));
        if variable.is_counted {
            self.unbounded.push(var);
        }
        if !self.restricted.contains(&var) {
            self.restricted.push(var);
        }
    }

    /// Replaces an open variable by a concatenation of others.
    pub fn substitute(&mut self, var: Var, image: Concat, reason: &Reason) {
        debug_assert!(matches!(self.variable(var).status, Status::Open) && !image.contains(&Token::Var(var)));
        let variable = self.variable_mut(var);
        variable.status = Status::Defined(image.clone(), reason.clone());
        let (parts, is_measured, is_counted) =
            (std::mem::take(&mut variable.parts), variable.is_measured, variable.is_counted);
        variable.language = Re::ALL;
        if is_counted {
            self.add_arithmetic(Linear::from(var).equals(&length(&image)), reason, is_measured);
        }
        for (language, part_reason) in parts {
            self.member(image.clone(), language, &part_reason.join(reason));
        }
        self.extensions.push(Extension::Definition(var));
        self.wake(var);
    }

    /// Drops variables that no fact mentions any more. `extend` gives them values once the others have theirs.
    pub fn derive(
        &mut self,
        vars: impl IntoIterator<Item = Var>,
        extend: impl Fn(&mut Terms, &mut Assignment) -> Ticked<()> + 'static,
    ) {
        vars.into_iter().for_each(|var| self.variable_mut(var).status = Status::Derived);
        self.extensions.push(Extension::Computation(Rc::new(extend)));
    }

    /// The arithmetic's current solution, with all strings empty.
    pub(super) fn blank_model(&self, cx: &Context) -> Assignment {
        let words = self.variables.iter().map(|variable| (variable.kind == Kind::String).then(Word::new));
        let numbers = (0..self.var_count()).map(|index| cx.numbers.value(Var::new(index)));
        Assignment::new(words.collect(), numbers.collect())
    }

    /// Given the words of the open variables, the values of all.
    pub(super) fn extend(&self, terms: &mut Terms, mut model: Assignment) -> Ticked<Valuation> {
        for extension in self.extensions.iter().rev() {
            match extension {
                Extension::Computation(compute) => compute(terms, &mut model)?,
                Extension::Definition(var) => {
                    let Status::Defined(image, _) = &self.variable(*var).status else {
                        unreachable!("definitions stay")
                    };
                    model.define(*var, image)?;
                }
            }
        }
        Ok(model.into_valuation())
    }

    /// Has the facts that mention `var` simplified again.
    pub(super) fn wake(&mut self, var: Var) {
        let mentions = |settled: &mut Settled| {
            settled.1 & signature(var) != 0
                && settled.0.basic.strings().any(|string| string.contains(&Token::Var(var)))
        };
        self.pending
            .extend(self.settled.extract_if(.., mentions).map(|settled| Rc::unwrap_or_clone(settled.0)));
    }

    /// Replaces the defined variables of `string`, and adds the reasons of their definitions.
    pub fn expand(&self, string: &mut Concat, reason: &mut Reason) -> Ticked<()> {
        charge(1 + string.len() / 8)?;
        let definition = |token: Token| match &self.variable(token.as_var()?).status {
            Status::Defined(image, why) => Some((image, why)),
            _ => None,
        };
        let Some(first) = string.iter().position(|&token| definition(token).is_some()) else { return Ok(()) };
        let mut pending: Concat = string.drain(first..).rev().collect();
        while let Some(token) = pending.pop() {
            let Some((image, why)) = definition(token) else {
                string.push(token);
                continue;
            };
            charge(1 + image.len() / 8)?;
            check_length(string.len() + pending.len() + image.len())?;
            pending.extend(image.iter().rev());
            reason.absorb(why);
        }
        Ok(())
    }

    /// Adds an integer constraint that a model must respect. Its string variables must be open or measured.
    pub fn require(&mut self, constraint: Constraint, reason: &Reason) {
        self.add_arithmetic(constraint, reason, true);
    }

    /// Adds an integer constraint that follows from the strings, and so only prunes.
    pub fn imply(&mut self, constraint: Constraint, reason: &Reason) {
        self.add_arithmetic(constraint, reason, false);
    }

    fn add_arithmetic(&mut self, constraint: Constraint, reason: &Reason, measures: bool) {
        let (Constraint::Zero(sum) | Constraint::NonPositive(sum)) = &constraint;
        sum.terms().iter().for_each(|term| self.count(term.0, measures));
        self.arithmetic.push(Rc::new((constraint, reason.clone())));
    }

    pub(super) fn count(&mut self, var: Var, measures: bool) {
        let Variable { kind, is_measured, is_counted, .. } = *self.variable(var);
        if kind == Kind::String && (!is_counted || measures && !is_measured) {
            let variable = self.variable_mut(var);
            (variable.is_counted, variable.is_measured) = (true, is_measured || measures);
            self.unbounded.extend((!is_counted).then_some(var));
        }
    }

    /// Moves the length of `var` from the arithmetic into its language, so that it need not be measured.
    pub fn fix_length(&mut self, cx: &mut Context, var: Var, size: usize, reason: &Reason) {
        self.require(Linear::from(var).equals(&Linear::constant(size)), reason);
        let language = cx.of_length(size, Some(size));
        self.restrict(&mut cx.terms.regexes, var, language, reason.clone());
        self.variable_mut(var).is_measured = false;
    }

    /// The sums that are zero, among the integer constraints that the arithmetic has not heard yet.
    pub fn integer_equations(&self) -> impl Iterator<Item = (&Linear, &Reason)> {
        self.arithmetic.iter().filter_map(|entry| match &**entry {
            (Constraint::Zero(sum), reason) => Some((sum, reason)),
            _ => None,
        })
    }

    /// Drops the integer constraints that the arithmetic has not heard yet, which leaves a weaker system.
    /// It serves only to refute: the variables eliminated so far may rest on those lengths, and get no values.
    pub fn forget_arithmetic(&mut self) {
        self.arithmetic.clear();
        self.extensions.clear();
    }
}
