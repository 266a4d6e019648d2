//! Random values and terms, and terms as text.

use fastrand::Rng;
use plait_check::{Function, IBig, Op, Term, Terms};

use crate::automaton::ALPHABET;
use crate::naive::{Evaluator, Model, Sexp, Value};

/// How many times longer than usual the random tests run.
pub fn scale() -> usize {
    std::env::var("PLAIT_CHECK_SCALE").map_or(1, |scale| scale.parse().unwrap())
}

pub const DECLARATIONS: &str = "(declare-const p Bool) (declare-const q Bool) (declare-const m Int) \
    (declare-const n Int) (declare-const s String) (declare-const t String) (declare-const A RegLan)";

/// Operators by result, with one letter for each parameter's sort. A `+` repeats the last up to three times.
const OPERATORS: [(&str, &str); 4] = [
    (
        "Bool",
        "not:B and:B+ or:B+ =>:BB+ xor:BB+ =:BB+ =:II+ =:SS+ =:RR distinct:BB distinct:II+ distinct:SS+ ite:BBB \
         <:II+ <=:II+ >:II+ >=:II+ str.<:SS+ str.<=:SS+ str.prefixof:SS str.suffixof:SS str.contains:SS \
         str.is_digit:S str.in_re:SR (_,divisible,3):I",
    ),
    (
        "Int",
        "+:I+ -:I+ *:II+ div:II+ mod:II abs:I ite:BII str.len:S str.indexof:SSI str.to_code:S str.to_int:S",
    ),
    (
        "String",
        "str.++:S+ str.++:SS ite:BSS str.at:SI str.substr:SII str.replace:SSS str.replace_all:SSS str.from_code:I \
         str.from_int:I str.replace_re:SRS str.replace_re_all:SRS",
    ),
    (
        "RegLan",
        "str.to_re:S re.range:SS re.++:R+ re.union:R+ re.inter:R+ re.diff:RR+ re.*:R re.+:R re.opt:R re.comp:R \
         ite:BRR (_,re.^,2):R (_,re.^,0):R (_,re.loop,1,2):R (_,re.loop,2,1):R re.++:RR re.union:RR",
    ),
];

pub struct Random {
    pub rng: Rng,
    /// The few letters of the current words, so that they often overlap.
    letters: Vec<u32>,
}

impl Random {
    pub fn new(seed: u64) -> Random {
        Random { rng: Rng::with_seed(seed), letters: vec![97, 98] }
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())].clone()
    }

    pub fn change_letters(&mut self) {
        let any = [self.pick(&ALPHABET), self.pick(&ALPHABET)];
        let choices: [&[u32]; 7] = [&[97], &[97, 98], &[97, 98], &[48, 49], &[48, 49, 57], &[48, 97], &any];
        self.letters = self.pick(&choices).to_vec();
    }

    pub fn word(&mut self) -> Vec<u32> {
        let length = self.pick(&[0, 0, 1, 1, 1, 2, 2, 3, 4, 5]);
        (0..length).map(|_| self.letters[self.rng.usize(..self.letters.len())]).collect()
    }

    pub fn int(&mut self) -> i128 {
        match self.rng.usize(..8) {
            0 => self.pick(&[-7, 9, 10, 11, 99, 100, 196_606, 196_607, 196_608]),
            1 => i128::from(self.pick(&self.letters.clone())) + self.rng.i128(-1..=1),
            2 | 3 => self.rng.i128(-2..=6),
            _ => self.rng.i128(0..=2),
        }
    }

    pub fn value(&mut self, evaluator: &mut Evaluator, sort: &str) -> Value {
        loop {
            let depth = if sort == "RegLan" { self.rng.usize(..3) } else { 0 };
            if let Some(value) = evaluator.value(&Sexp::parse(&self.term(sort, depth, false)), &Vec::new()) {
                return value;
            }
        }
    }

    /// Values for the constants of `DECLARATIONS`.
    pub fn model(&mut self, evaluator: &mut Evaluator) -> Model<'static> {
        let sorts = ["Bool", "Bool", "Int", "Int", "String", "String", "RegLan"];
        ["p", "q", "m", "n", "s", "t", "A"]
            .into_iter()
            .zip(sorts.map(|sort| self.value(evaluator, sort)))
            .collect()
    }

    pub fn term(&mut self, sort: &str, depth: usize, variables: bool) -> String {
        if depth == 0 {
            let variable = variables && self.rng.bool();
            return match sort {
                "Bool" => self.pick(if variable { &["p", "q"] } else { &["true", "false"] }).into(),
                "Int" if variable => self.pick(&["m", "n"]).into(),
                "Int" => int_text(&self.int().into()),
                "String" if variable => self.pick(&["s", "t"]).into(),
                "String" => word_text(&self.word()),
                _ if variable => "A".into(),
                _ if self.rng.usize(..3) > 0 => format!("(str.to_re {})", word_text(&self.word())),
                _ => self.pick(&["re.none", "re.all", "re.allchar", r#"(re.range "0" "9")"#]).into(),
            };
        }
        let operators = OPERATORS.iter().find(|(result, _)| *result == sort).unwrap().1;
        let (name, parameters) =
            self.pick(&operators.split(' ').collect::<Vec<_>>()).split_once(':').unwrap();
        let (mut text, mut sort) = (format!("({}", name.replace(',', " ")), "");
        for letter in parameters.chars() {
            sort =
                OPERATORS.iter().map(|&(sort, _)| sort).find(|sort| sort.starts_with(letter)).unwrap_or(sort);
            for _ in 0..if letter == '+' { self.rng.usize(..3) } else { 1 } {
                let below = if self.rng.bool() { depth - 1 } else { self.rng.usize(..depth) };
                text = format!("{text} {}", self.term(sort, below, variables));
            }
        }
        text + ")"
    }
}

pub fn int_text(n: &IBig) -> String {
    if *n < IBig::ZERO { format!("(- {})", -n) } else { n.to_string() }
}

pub fn word_text(word: &[u32]) -> String {
    format!("\"{}\"", word.iter().map(|x| format!("\\u{{{x:x}}}")).collect::<String>())
}

/// A term as a certificate spells it.
pub fn text(terms: &Terms, term: Term) -> String {
    let mut args: Vec<String> = terms.args(term).iter().map(|&arg| text(terms, arg)).collect();
    let head = match terms.op(term) {
        Op::True => "true".into(),
        Op::Word(word) => word_text(word),
        Op::Symbol(name) => name.to_string(),
        Op::Opaque(head) => {
            let head: Vec<u32> = head.chars().map(u32::from).collect();
            args.splice(..0, [terms.sort(term).name().into(), word_text(&head)]);
            "@opaque".into()
        }
        Op::Sum { coefficients, constant } => {
            args =
                coefficients.iter().zip(args).map(|(c, arg)| format!("(* {} {arg})", int_text(c))).collect();
            args.push(int_text(constant));
            "+".into()
        }
        Op::Apply(function) => {
            args.extend((*function == Function::AtMostZero).then(|| "0".into()));
            function.name().into()
        }
    };
    let positive = if args.is_empty() { head } else { format!("({head} {})", args.join(" ")) };
    if term.is_negated() { format!("(not {positive})") } else { positive }
}
