//! Constructors. They fold only what is immediate; rewriting is the job of `plait-simplify`.

use dashu_int::IBig;
use plait_automata::Re;

use crate::function::Unary;
use crate::{Args, Op, Term, Terms, Value};

impl Term {
    pub fn from_bool(value: bool) -> Term {
        if value { Term::TRUE } else { Term::FALSE }
    }
}

impl Terms {
    pub fn constant(&mut self, value: &Value) -> Term {
        match value {
            Value::Bool(value) => Term::from_bool(*value),
            Value::Int(value) => self.int(value.clone()),
            Value::Str(value) => self.word(value),
            Value::Lang(re) => self.lang(*re),
            Value::Other(constant) => *constant,
        }
    }

    /// Like [`Terms::app`], but through the operator's constructor if it has one.
    pub fn build(&mut self, op: Op, args: &[Term]) -> Term {
        match (op, args) {
            (Op::Not, &[formula]) => self.not(formula),
            (Op::And, _) => self.and(args),
            (Op::Or, _) => self.or(args),
            (Op::Ite, &[condition, then, otherwise]) => self.ite(condition, then, otherwise),
            (Op::Eq, &[left, right]) => self.eq(left, right),
            (Op::Le, &[left, right]) => self.le(left, right),
            (Op::Add, _) => self.add(args),
            (Op::Concat, _) => self.concat(args),
            (Op::Len, &[string]) => self.len(string),
            _ => self.app(op, args),
        }
    }

    /// An associative operator, without the arguments equal to its `unit`.
    fn monoid(&mut self, op: Op, unit: Term, args: &[Term]) -> Term {
        let kept: Args = args.iter().copied().filter(|&arg| arg != unit).collect();
        match kept[..] {
            [] => unit,
            [only] => only,
            _ => self.app(op, &kept),
        }
    }

    pub fn not(&mut self, formula: Term) -> Term {
        match self.op(formula) {
            Op::Bool(value) => Term::from_bool(!value),
            Op::Not => self.args(formula)[0],
            _ => self.app(Op::Not, &[formula]),
        }
    }

    /// The formula or its negation.
    pub fn signed(&mut self, formula: Term, positive: bool) -> Term {
        if positive { formula } else { self.not(formula) }
    }

    /// The inverse of [`Terms::signed`].
    pub fn unsigned(&self, formula: Term) -> (Term, bool) {
        self.matching(formula, Op::Not).map_or((formula, true), |[atom]| (atom, false))
    }

    pub fn and(&mut self, conjuncts: &[Term]) -> Term {
        if conjuncts.contains(&Term::FALSE) {
            Term::FALSE
        } else {
            self.monoid(Op::And, Term::TRUE, conjuncts)
        }
    }

    pub fn or(&mut self, disjuncts: &[Term]) -> Term {
        if disjuncts.contains(&Term::TRUE) { Term::TRUE } else { self.monoid(Op::Or, Term::FALSE, disjuncts) }
    }

    pub fn implies(&mut self, premise: Term, conclusion: Term) -> Term {
        let denied = self.not(premise);
        self.or(&[denied, conclusion])
    }

    pub fn ite(&mut self, condition: Term, then: Term, otherwise: Term) -> Term {
        match self.as_bool(condition) {
            Some(true) => then,
            Some(false) => otherwise,
            None if then == otherwise => then,
            None => self.app(Op::Ite, &[condition, then, otherwise]),
        }
    }

    pub fn eq(&mut self, left: Term, right: Term) -> Term {
        if left == right {
            Term::TRUE
        } else if self.is_constant(left) && self.is_constant(right) && self.as_lang(left).is_none() {
            Term::FALSE
        } else {
            self.app(Op::Eq, &[left.min(right), left.max(right)])
        }
    }

    /// Also exclusive or.
    pub fn ne(&mut self, left: Term, right: Term) -> Term {
        let equal = self.eq(left, right);
        self.not(equal)
    }

    pub fn le(&mut self, left: Term, right: Term) -> Term {
        match (self.as_int(left), self.as_int(right)) {
            (Some(left), Some(right)) => Term::from_bool(left <= right),
            _ => self.app(Op::Le, &[left, right]),
        }
    }

    pub fn lt(&mut self, left: Term, right: Term) -> Term {
        let at_least = self.le(right, left);
        self.not(at_least)
    }

    pub fn add(&mut self, summands: &[Term]) -> Term {
        self.monoid(Op::Add, Term::ZERO, summands)
    }

    pub fn mul(&mut self, left: Term, right: Term) -> Term {
        match (self.as_int(left), self.as_int(right)) {
            (Some(left), Some(right)) => self.int(left * right),
            (None, Some(_)) => self.mul(right, left),
            _ if left == Term::ZERO => Term::ZERO,
            _ if left == Term::ONE => right,
            _ => self.app(Op::Mul, &[left, right]),
        }
    }

    pub fn scale(&mut self, factor: impl Into<IBig>, term: Term) -> Term {
        let factor = self.int(factor);
        self.mul(factor, term)
    }

    pub fn neg(&mut self, term: Term) -> Term {
        self.mul(Term::MINUS_ONE, term)
    }

    pub fn sub(&mut self, left: Term, right: Term) -> Term {
        let negated = self.neg(right);
        self.add(&[left, negated])
    }

    pub fn abs(&mut self, term: Term) -> Term {
        let (natural, negated) = (self.le(Term::ZERO, term), self.neg(term));
        self.ite(natural, term, negated)
    }

    pub fn concat(&mut self, parts: &[Term]) -> Term {
        self.monoid(Op::Concat, Term::EMPTY, parts)
    }

    pub fn len(&mut self, string: Term) -> Term {
        match self.as_word(string) {
            Some(word) => self.int(word.len()),
            None => self.app(Op::Len, &[string]),
        }
    }

    pub fn substr(&mut self, string: Term, offset: Term, length: Term) -> Term {
        self.app(Op::Substr, &[string, offset, length])
    }

    pub fn at(&mut self, string: Term, position: Term) -> Term {
        self.substr(string, position, Term::ONE)
    }

    /// `0 <= position < length`.
    pub fn is_position(&mut self, position: Term, length: Term) -> Term {
        let bounds = [self.le(Term::ZERO, position), self.lt(position, length)];
        self.and(&bounds)
    }

    pub fn str_le(&mut self, left: Term, right: Term) -> Term {
        let greater = self.app(Op::StrLt, &[right, left]);
        self.not(greater)
    }

    pub fn is_digit(&mut self, string: Term) -> Term {
        let digit = self.regexes.range('0'.into(), '9'.into());
        self.member(string, digit)
    }

    pub fn lang(&mut self, re: Re) -> Term {
        self.app(Op::Lang(re), &[])
    }

    pub fn member(&mut self, string: Term, re: Re) -> Term {
        match re {
            Re::NONE => Term::FALSE,
            Re::ALL => Term::TRUE,
            _ => {
                let language = self.lang(re);
                self.app(Op::InRe, &[string, language])
            }
        }
    }

    /// The inverse of [`Terms::member`].
    pub fn as_member(&self, atom: Term) -> Option<(Term, Re)> {
        let [string, language] = self.matching(atom, Op::InRe)?;
        Some((string, self.as_lang(language)?))
    }

    pub fn re_star(&mut self, regex: Term) -> Term {
        self.app(Op::ReLoop, &[regex, Term::ZERO])
    }

    pub fn re_plus(&mut self, regex: Term) -> Term {
        self.app(Op::ReLoop, &[regex, Term::ONE])
    }

    pub fn re_opt(&mut self, regex: Term) -> Term {
        self.app(Op::ReLoop, &[regex, Term::ZERO, Term::ONE])
    }

    pub fn re_diff(&mut self, left: Term, right: Term) -> Term {
        let outside = self.app(Op::ReComp, &[right]);
        self.app(Op::ReInter, &[left, outside])
    }
}

impl Terms {
    pub fn as_unary(&self, term: Term) -> Option<Unary> {
        let Op::Apply(function) = self.op(term) else { return None };
        let (&subject, parameters) = self.args(term).split_first()?;
        let parameters =
            parameters.iter().map(|&parameter| self.as_value(parameter)).collect::<Option<_>>()?;
        Some(Unary { function: self.function(function), subject, parameters })
    }
}
