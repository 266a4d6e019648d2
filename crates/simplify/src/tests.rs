//! Every pass against the evaluator, on seeded random terms.

use plait_automata::{Re, Word};
use plait_term::{Evaluator, Function, Model, Op, Sort, Term, Terms, Value, words};

use crate::{Effort, Preprocessed, Rewriter, preprocess};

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

    fn model(&mut self) -> Model {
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

    pub fn formula(&mut self, depth: u32) -> Term {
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

fn holds(terms: &mut Terms, model: &Model, formulas: &[Term]) -> bool {
    Evaluator::first_unsatisfied(terms, model, formulas).unwrap().is_none()
}

#[test]
fn rewriting_keeps_the_value_of_every_subterm() {
    for seed in 0..4000 {
        let mut generator = Generator::new(seed, 1 + seed as usize % 2, 2);
        let formula = generator.formula(3);
        let models: Vec<Model> = (0..12).map(|_| generator.model()).collect();
        let (terms, mut rewriter) = (&mut generator.terms, Rewriter::default());
        let mut subterms = terms.post_order(&[formula]).unwrap();
        subterms.retain(|&term| terms.sort(term) != Sort::RegLan);
        for model in &models {
            let mut evaluator = Evaluator::default();
            for &term in &subterms {
                let rewritten = rewriter.rewrite(terms, term).unwrap();
                let (before, after) =
                    (evaluator.value(terms, model, term), evaluator.value(terms, model, rewritten));
                assert_eq!(before, after, "seed {seed}, at {:?}", terms.op(term));
            }
        }
    }
}

#[test]
fn preprocessing_keeps_planted_models_and_rebuilds_its_own() {
    let mut solved = 0;
    for seed in 0..3000 {
        let mut generator = Generator::new(seed, 1 + seed as usize % 3, seed as usize % 2);
        let planted = generator.model();
        let formulas: Vec<Term> = (0..3).map(|_| generator.formula(2)).collect();
        let terms = &mut generator.terms;
        let make_true = |formula| {
            let value = holds(terms, &planted, &[formula]);
            terms.signed(formula, value)
        };
        let assertions: Vec<Term> = formulas.into_iter().map(make_true).collect();
        let Preprocessed::Open(problem) = preprocess(terms, &assertions, Effort::Full).unwrap() else {
            panic!("seed {seed}: a satisfiable formula was refuted");
        };
        if problem.approximated.is_none() && holds(terms, &planted, &problem.components.concat()) {
            let model = problem.rebuilder.rebuild(terms, planted).unwrap();
            assert!(holds(terms, &model, &assertions), "seed {seed}");
            solved += usize::from(problem.components.is_empty());
        }
    }
    assert!(solved > 300, "only {solved} formulas were solved outright");
}
