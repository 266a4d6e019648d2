//! Conjunctions of basic constraints: what is left of a formula once the Boolean search has chosen its
//! literals and the extended functions are reduced.
//!
//! String and integer variables share one numbering. Inside a [`Linear`], a string variable stands for its
//! length, so a length formula needs no table.

use plait_arith::{Constraint, Int, Linear, Var};
use plait_automata::{Char, Re, Regexes, Runs, Word};
use plait_budget::Ticked;
use plait_engine::{GiveUp, Statistics};
use plait_rules::Refutation;
use plait_term::{Function, Term, Terms, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Token {
    Letter(Char),
    Var(Var),
}

impl Token {
    pub fn as_var(self) -> Option<Var> {
        if let Token::Var(var) = self { Some(var) } else { None }
    }

    pub fn as_letter(self) -> Option<Char> {
        if let Token::Letter(letter) = self { Some(letter) } else { None }
    }
}

/// A concatenation of letters and string variables.
pub type Concat = Vec<Token>;

pub fn letters(word: &[Char]) -> Concat {
    word.iter().copied().map(Token::Letter).collect()
}

/// The word that the tokens spell, if none is a variable.
pub fn as_word(tokens: &[Token]) -> Option<Word> {
    tokens.iter().map(|token| token.as_letter()).collect()
}

/// Every occurrence of a variable, in order.
pub fn variables(tokens: &[Token]) -> impl DoubleEndedIterator<Item = Var> {
    tokens.iter().filter_map(|token| token.as_var())
}

pub fn length(tokens: &[Token]) -> Linear {
    let letters = tokens.iter().filter(|token| token.as_letter().is_some()).count();
    Linear::from_terms(variables(tokens).map(|var| (var, Int::ONE))).plus(letters)
}

/// The words that the tokens can spell if each occurrence of a variable takes a word of its `language`.
pub fn concatenation(regexes: &mut Regexes, tokens: &[Token], language: impl Fn(Var) -> Re) -> Re {
    let factor = |run: &[Token]| match run[0] {
        Token::Var(var) => language(var),
        Token::Letter(_) => regexes.word(&as_word(run).unwrap_or_default()),
    };
    let factors: Vec<Re> = runs(tokens).map(factor).collect();
    regexes.concat_all(&factors)
}

/// The single variables, and the longest runs of letters between them.
pub fn runs(tokens: &[Token]) -> impl Iterator<Item = &[Token]> {
    tokens.chunk_by(|a, b| a.as_var().or(b.as_var()).is_none())
}

/// An argument of a function after its subject.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Parameter {
    Constant(Value),
    String(Concat),
    Integer(Linear),
}

/// `result = function(subject, parameters...)`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Application {
    pub result: Concat,
    pub function: Function,
    pub subject: Concat,
    pub parameters: Vec<Parameter>,
}

impl Application {
    pub fn constant_parameters(&self) -> Option<Vec<Value>> {
        let constant = |parameter: &Parameter| {
            if let Parameter::Constant(value) = parameter { Some(value.clone()) } else { None }
        };
        self.parameters.iter().map(constant).collect()
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Basic {
    Equal(Concat, Concat),
    Differ(Concat, Concat),
    /// A negated membership arrives with its language complemented.
    Member(Concat, Re),
    /// The needle does not occur in the haystack.
    Avoid {
        haystack: Concat,
        needle: Concat,
    },
    /// The string is one letter, with this code point.
    Code(Concat, Linear),
    /// The string is digits, with this decimal value. One that the search derives may be empty, with value 0.
    Numeral(Concat, Linear),
    Arithmetic(Constraint),
    Apply(Box<Application>),
    /// Only for a procedure that [keeps](Procedure::keeps) `str.substr`.
    Substr {
        result: Concat,
        subject: Concat,
        offset: Linear,
        length: Linear,
    },
    /// Only for a procedure that [keeps](Procedure::keeps) `str.indexof`.
    IndexOf {
        result: Linear,
        subject: Concat,
        needle: Concat,
        offset: Linear,
    },
}

/// The same list of a constraint's concatenations, behind a shared or a mutable reference.
macro_rules! strings_of {
    ($basic:expr, $iter:ident $(, $mutable:tt)?) => {{
        let (fixed, parameters) = match $basic {
            Basic::Equal(a, b)
            | Basic::Differ(a, b)
            | Basic::Avoid { haystack: a, needle: b }
            | Basic::Substr { result: a, subject: b, .. }
            | Basic::IndexOf { subject: a, needle: b, .. } => ([Some(a), Some(b)], Default::default()),
            Basic::Member(a, _) | Basic::Code(a, _) | Basic::Numeral(a, _) => ([Some(a), None], Default::default()),
            Basic::Arithmetic(_) => ([None, None], Default::default()),
            Basic::Apply(application) => {
                let Application { result, subject, parameters, .. } = & $($mutable)? **application;
                ([Some(result), Some(subject)], parameters.$iter())
            }
        };
        let parameters = parameters.filter_map(|parameter| match parameter {
            Parameter::String(string) => Some(string),
            _ => None,
        });
        fixed.into_iter().flatten().chain(parameters)
    }};
}

/// Likewise for its integer expressions.
macro_rules! integers_of {
    ($basic:expr, $iter:ident) => {
        match $basic {
            Basic::Code(_, value) | Basic::Numeral(_, value) => vec![value],
            Basic::Arithmetic(Constraint::Zero(sum) | Constraint::NonPositive(sum)) => vec![sum],
            Basic::Substr { offset, length, .. } => vec![offset, length],
            Basic::IndexOf { result, offset, .. } => vec![result, offset],
            Basic::Apply(application) => (application.parameters.$iter())
                .filter_map(
                    |parameter| if let Parameter::Integer(sum) = parameter { Some(sum) } else { None },
                )
                .collect(),
            _ => Vec::new(),
        }
    };
}

impl Basic {
    pub fn strings(&self) -> impl Iterator<Item = &Concat> {
        strings_of!(self, iter)
    }

    pub fn strings_mut(&mut self) -> impl Iterator<Item = &mut Concat> {
        strings_of!(self, iter_mut, mut)
    }

    pub fn integers(&self) -> Vec<&Linear> {
        integers_of!(self, iter)
    }

    pub fn integers_mut(&mut self) -> Vec<&mut Linear> {
        integers_of!(self, iter_mut)
    }

    /// Every occurrence of a variable in a concatenation.
    pub fn string_variables(&self) -> impl Iterator<Item = Var> {
        self.strings().flat_map(|string| variables(string))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Integer,
    String,
}

/// That lengths are not negative, and that equal strings have equal lengths, is left implicit.
#[derive(Clone, Debug, Default)]
pub struct Conjunction {
    /// By [`Var::index`].
    pub kinds: Vec<Kind>,
    pub constraints: Vec<Basic>,
    /// The terms that the first variables stand for. They only serve a derivation, and are left out otherwise.
    pub labels: Vec<Option<Term>>,
}

impl Conjunction {
    pub fn new_var(&mut self, kind: Kind) -> Var {
        self.kinds.push(kind);
        Var::new(self.kinds.len() - 1)
    }

    /// By [`Var::index`], whether the variable occurs in an integer expression. The length of any other
    /// string variable matters to nobody.
    pub fn measured(&self) -> Vec<bool> {
        let mut measured = vec![false; self.kinds.len()];
        for sum in self.constraints.iter().flat_map(Basic::integers) {
            sum.terms().iter().for_each(|(var, _)| measured[var.index()] = true);
        }
        measured
    }
}

#[derive(Clone, Debug)]
pub struct Valuation {
    /// A value for each variable, by [`Var::index`].
    pub values: Vec<Value>,
    /// The strings that are too long to write out. They are empty among the `values`.
    pub long: Vec<(Var, Runs)>,
}

impl From<Vec<Value>> for Valuation {
    fn from(values: Vec<Value>) -> Valuation {
        Valuation { values, long: Vec::new() }
    }
}

#[derive(Clone, Debug)]
pub enum Satisfiability {
    Sat(Valuation),
    /// The positions of some constraints that have no common solution.
    Unsat(Refutation, Vec<usize>),
    Unknown(GiveUp),
}

/// The part of a word-level engine that differs from the others.
pub trait Procedure {
    /// Whether this `str.substr`, `str.indexof` or `str.replace` term should arrive as a constraint of its
    /// own, instead of being reduced to equations. The other string functions always arrive as they are.
    fn keeps(&self, _terms: &Terms, _term: Term) -> bool {
        false
    }

    /// Decides one connected conjunction. It may run forever as long as it ticks: the caller stops it when
    /// other Boolean cases are waiting, and returns to it later with more time.
    fn solve(
        &mut self,
        terms: &mut Terms,
        conjunction: &Conjunction,
        stats: &mut Statistics,
    ) -> Ticked<Satisfiability>;
}
