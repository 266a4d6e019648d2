//! Seeded random terms, models and switches.

use plait_automata::{MAX_CHAR, Re, Word};
use plait_rules::table::{passes, rewrites};
use plait_rules::{Rule, Switches};
use plait_term::{Function, Model, Op, Sort, Term, Terms, Value, words};

use crate::effort::group;

/// Without one of these, preprocessing gives up.
const REQUIRED: &[Rule] = &[
    rewrites::EVALUATE,
    rewrites::SHORT_CIRCUIT,
    rewrites::FLATTEN,
    rewrites::CONNECTIVE_FORM,
    rewrites::CONCAT_FORM,
    rewrites::LINEAR_FORM,
    rewrites::POSITIVE_DIVISOR,
    rewrites::EQUAL_SIDES,
    rewrites::EQUAL_BRANCHES,
    rewrites::OPEN_CONCAT_FORM,
    passes::FALSE_ASSERTION.rule(),
    passes::LOWERING,
    passes::LOWER_OPEN_LANGUAGE,
    passes::LOWER_LANGUAGE_TERM,
    passes::LOWER_CONGRUENCE,
];

/// Makes terms that often reuse their own subterms, as the delicate rules need.
pub struct Generator {
    pub terms: Terms,
    pub strings: Vec<Term>,
    integers: Vec<Term>,
    made: Vec<Term>,
    random: fastrand::Rng,
}

impl Generator {
    pub fn new(seed: u64, strings: usize, integers: usize) -> Generator {
        let mut terms = Terms::default();
        let strings = (0..strings).map(|_| terms.variable("s", Sort::String)).collect();
        let integers = (0..integers).map(|_| terms.variable("i", Sort::Int)).collect();
        Generator { terms, strings, integers, made: Vec::new(), random: fastrand::Rng::with_seed(seed) }
    }

    pub fn word(&mut self, longest: usize) -> Word {
        let letters = words::from_str("aaabb01");
        (0..self.random.usize(..=longest)).map(|_| letters[self.random.usize(..letters.len())]).collect()
    }

    fn literal(&mut self) -> Term {
        let word = self.word(2);
        self.terms.word(&word)
    }

    /// All rules, or a random set with few, half or most of the optional ones off.
    pub fn switches(&mut self) -> Switches {
        let share = [0.0, 0.0, 0.1, 0.25, 0.5, 0.8][self.random.usize(..6)];
        let optional = group("passes").chain(group("rewrites")).filter(|rule| !REQUIRED.contains(rule));
        Switches::ALL_ON.without(optional.filter(|_| self.random.f64() < share))
    }

    pub fn model(&mut self) -> Model {
        let mut model = Model::default();
        for variable in self.strings.clone() {
            model.set(variable, self.word(3));
        }
        for &variable in &self.integers {
            model.set(variable, Value::Int(self.random.i32(-2..4).into()));
        }
        model
    }

    /// An argument for a letter of a signature; the capitals stand for constants.
    fn argument(&mut self, kind: char, depth: u32) -> Term {
        match kind {
            's' => self.string(depth),
            'S' => self.literal(),
            'i' => self.integer(depth),
            'I' => self.terms.int(self.random.i32(-2..4)),
            'r' => self.regex(depth),
            _ => self.formula(depth),
        }
    }

    fn one_of(&mut self, signatures: &[(Op, &str)], depth: u32) -> Term {
        let (op, signature) = signatures[self.random.usize(..signatures.len())];
        let args: Vec<Term> =
            signature.chars().map(|kind| self.argument(kind, depth.saturating_sub(1))).collect();
        self.terms.app(op, &args)
    }

    fn string(&mut self, depth: u32) -> Term {
        if depth == 0 || self.random.u8(..4) == 0 {
            return match self.random.u8(..8) {
                0 => self.literal(),
                1..4 if !self.made.is_empty() => self.made[self.random.usize(..self.made.len())],
                _ => self.strings[self.random.usize(..self.strings.len())],
            };
        }
        let function = Op::Apply;
        let string = if self.random.u8(..3) == 0 {
            let source = self.string(depth - 1);
            let (start, end) = (self.position(source), self.position(source));
            let length = if self.random.bool() { self.terms.sub(end, start) } else { end };
            self.terms.substr(source, start, length)
        } else {
            #[rustfmt::skip]
            let signatures = [
                (Op::Concat, "ss"), (Op::Concat, "sSs"), (Op::Concat, "Ss"), (Op::Concat, "sS"),
                (Op::Substr, "sii"), (Op::Substr, "sII"), (Op::Ite, "bss"), (Op::Ite, "bSs"),
                (Op::FromInt, "i"), (Op::FromCode, "i"), (function(Function::REVERSE), "s"),
                (function(Function::REPLACE), "sss"), (function(Function::REPLACE), "sSS"),
                (function(Function::REPLACE_ALL), "sSs"), (function(Function::REPLACE_ALL), "sSS"),
                (function(Function::REPLACE_RE), "srS"), (function(Function::REPLACE_RE_ALL), "srS"),
            ];
            self.one_of(&signatures, depth)
        };
        self.made.push(string);
        string
    }

    fn position(&mut self, string: Term) -> Term {
        let anchor = match self.random.u8(..4) {
            0 => Term::ZERO,
            1 => self.terms.len(string),
            _ => {
                let from = if self.random.u8(..3) == 0 { self.position(string) } else { Term::ZERO };
                let needle = self.literal();
                self.terms.app(Op::IndexOf, &[string, needle, from])
            }
        };
        let offset = self.argument('I', 0);
        self.terms.add(&[anchor, offset])
    }

    fn integer(&mut self, depth: u32) -> Term {
        match self.random.u8(..6) {
            0 | 1 if !self.integers.is_empty() => self.integers[self.random.usize(..self.integers.len())],
            2 => {
                let string = self.string(depth.saturating_sub(1));
                self.position(string)
            }
            3..6 if depth > 0 => {
                #[rustfmt::skip]
                let signatures = [
                    (Op::Len, "s"), (Op::Len, "s"), (Op::Add, "ii"), (Op::Mul, "Ii"), (Op::Div, "iI"), (Op::Mod, "iI"),
                    (Op::IndexOf, "ssi"), (Op::ToInt, "s"), (Op::ToCode, "s"), (Op::Ite, "bii"), (Op::Ite, "bIi"),
                ];
                self.one_of(&signatures, depth)
            }
            _ => self.terms.int([-1, 0, 0, 1, 2, 10, 97][self.random.usize(..7)]),
        }
    }

    fn regex(&mut self, depth: u32) -> Term {
        match self.random.u8(..8) {
            0 => self.terms.lang(Re::ALL),
            1 => {
                let body = self.regex(depth);
                let bounds = [self.terms.int(self.random.u8(..3)), self.terms.int(self.random.u8(..3))];
                self.terms.app(Op::ReLoop, &[body, bounds[0], bounds[1]][..self.random.usize(2..4)])
            }
            _ if depth == 0 => self.one_of(&[(Op::ToRe, "S"), (Op::ToRe, "S"), (Op::ToRe, "s")], 0),
            _ => {
                #[rustfmt::skip]
                let signatures = [
                    (Op::ReConcat, "rr"), (Op::ReConcat, "rrr"), (Op::ReUnion, "rr"), (Op::ReInter, "rr"),
                    (Op::ReComp, "r"), (Op::ReRange, "ss"), (Op::Ite, "brr"),
                ];
                self.one_of(&signatures, depth)
            }
        }
    }

    /// An atom about a function whose arguments share parts, or about how its size compares with theirs.
    /// Such atoms are too rare among the others.
    pub fn delicate_atom(&mut self) -> Term {
        let [first, second, third] = [(); 3].map(|()| self.string(0));
        let lengths = [first, second, third].map(|string| self.terms.len(string));
        let [offset, count, bound] = [(); 3].map(|()| self.sum_of(&lengths));
        let subject = if self.random.bool() { first } else { self.terms.concat(&[first, second, third]) };
        let string = match self.random.u8(..6) {
            0 | 1 => self.terms.substr(subject, offset, count),
            2 | 3 => self.terms.app(Op::Apply(Function::REPLACE), &[subject, second, third]),
            4 => self.terms.app(Op::FromInt, &[offset]),
            _ if first == second => {
                self.terms.app(Op::Apply(Function::REPLACE_ALL), &[subject, second, third])
            }
            _ => self.terms.app(Op::FromCode, &[offset]),
        };
        if self.random.u8(..4) == 0 {
            return self.atom_on(string, [first, second, third], count);
        }
        let (measure, bound) = match self.random.u8(..8) {
            0 => (Op::ToInt, self.terms.int([0, 8, 9, 98, 99][self.random.usize(..5)])),
            1 => (Op::ToCode, self.terms.int(MAX_CHAR - self.random.u32(..2))),
            _ => (Op::Len, bound),
        };
        let size = self.terms.app(measure, &[string]);
        if self.random.bool() { self.terms.le(size, bound) } else { self.terms.le(bound, size) }
    }

    fn atom_on(&mut self, string: Term, [first, second, third]: [Term; 3], number: Term) -> Term {
        let terms = &mut self.terms;
        let (op, args) = match self.random.u8(..5) {
            0 => (Op::Eq, [string, terms.app(Op::FromInt, &[number])]),
            1 => (Op::PrefixOf, [string, first]),
            2 => (Op::Eq, [terms.concat(&[first, second, string]), terms.concat(&[second, first, third])]),
            3 => {
                let (all, needle) = (terms.lang(Re::ALL), terms.app(Op::ToRe, &[second]));
                (Op::InRe, [string, terms.app(Op::ReConcat, &[all, needle, all])])
            }
            _ => {
                let (letter, divisor) = (terms.at(string, number), terms.int(self.random.u8(1..4)));
                let length = terms.len(letter);
                (Op::Le, [terms.app(Op::Div, &[length, divisor]), number])
            }
        };
        terms.app(op, &args)
    }

    /// A small constant, plus or minus some of the terms.
    fn sum_of(&mut self, terms: &[Term]) -> Term {
        let mut summands = vec![self.terms.int(self.random.i32(-1..3))];
        summands.extend(
            terms.iter().map(|&term| self.terms.scale([0, 0, 0, 1, 1, -1][self.random.usize(..6)], term)),
        );
        self.terms.add(&summands)
    }

    /// A comparison of two functions' results, or of one with its subject, which chance seldom brings together.
    fn related_results(&mut self) -> Term {
        if self.random.bool() {
            let op = [Op::Contains, Op::PrefixOf, Op::SuffixOf][self.random.usize(..3)];
            let sides = [(); 2].map(|()| self.one_of(&[(Op::Apply(Function::REVERSE), "s")], 2));
            return self.terms.app(op, &sides);
        }
        let replaced = self.one_of(&[(Op::Apply(Function::REPLACE), "sSS")], 0);
        let summands = [self.terms.len(self.terms.args(replaced)[0]), self.argument('I', 0)];
        let sides = [self.terms.len(replaced), self.terms.add(&summands)];
        self.terms.app(Op::Le, &sides)
    }

    pub fn formula(&mut self, depth: u32) -> Term {
        if self.random.u8(..40) == 0 {
            return self.related_results();
        }
        #[rustfmt::skip]
        let signatures = [
            (Op::Eq, "ss"), (Op::Eq, "sS"), (Op::Eq, "ii"), (Op::Eq, "iI"), (Op::Le, "ii"), (Op::Le, "iI"),
            (Op::Contains, "ss"), (Op::Contains, "sS"), (Op::Contains, "Ss"), (Op::PrefixOf, "ss"), (Op::PrefixOf, "sS"),
            (Op::SuffixOf, "ss"), (Op::SuffixOf, "sS"), (Op::StrLt, "ss"), (Op::StrLt, "Ss"), (Op::InRe, "sr"),
            (Op::Eq, "rr"), (Op::And, "bb"), (Op::Or, "bb"), (Op::Eq, "bb"), (Op::Ite, "bbb"),
        ];
        let formula = self.one_of(&signatures[..if depth == 0 { 16 } else { signatures.len() }], depth);
        self.terms.signed(formula, self.random.bool())
    }
}
