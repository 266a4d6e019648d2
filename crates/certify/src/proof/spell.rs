//! Terms as text. One that is long or used twice gets a line and a number.

use std::fmt::Write;

use plait_budget::{Ticked, charge};
use plait_check::{Function, IBig, Op, Term, Terms};
use rustc_hash::FxHashMap;

/// The most bytes of a term that is written where it is used, once or at each use.
const LONGEST_ONCE: usize = 80;
const LONGEST_REPEATED: usize = 8;

pub struct Spelling(FxHashMap<Term, String>);

impl Spelling {
    /// Appends the lines that these uses of terms need.
    pub fn declare(terms: &Terms, used: impl Iterator<Item = Term>, lines: &mut String) -> Ticked<Spelling> {
        let mut uses: FxHashMap<Term, usize> = FxHashMap::default();
        let mut open: Vec<Term> = used.collect();
        while let Some(term) = open.pop() {
            charge(1)?;
            let count = uses.entry(term.positive()).or_default();
            *count += 1;
            if *count == 1 {
                open.extend(terms.args(term));
            }
        }
        let mut uses: Vec<(Term, usize)> = uses.into_iter().collect();
        uses.sort_unstable();
        let (mut spelling, mut named) = (Spelling(FxHashMap::default()), 0);
        for (term, count) in uses {
            let mut text = spelling.application(terms, term);
            charge(4 + text.len() / 8)?;
            if text.len() > if count == 1 { LONGEST_ONCE } else { LONGEST_REPEATED } {
                named += 1;
                _ = writeln!(lines, "(t {named} {text})");
                text = format!("@{named}");
            }
            spelling.0.insert(term, text);
        }
        Ok(spelling)
    }

    pub fn write(&self, term: Term, text: &mut String) {
        let [open, close] = if term.is_negated() { ["(not ", ")"] } else { ["", ""] };
        text.extend([open, &self.0[&term.positive()], close]);
    }

    fn application(&self, terms: &Terms, term: Term) -> String {
        let args = terms.args(term);
        let head = match terms.op(term) {
            Op::True => return "true".into(),
            Op::Word(letters) => return literal(letters.iter().copied()),
            Op::Sum { constant, .. } if args.is_empty() => return numeral(constant),
            Op::Sum { coefficients, constant } => return self.sum(coefficients, args, constant),
            Op::Opaque(head) => return self.call(&opaque(terms, term, head), args, ")"),
            Op::Apply(Function::AtMostZero) => return self.call("<=", args, " 0)"),
            Op::Apply(function) => function.name().into(),
            Op::Symbol(name) => symbol(name),
        };
        if args.is_empty() { head } else { self.call(&head, args, ")") }
    }

    fn call(&self, head: &str, args: &[Term], end: &str) -> String {
        let mut text = format!("({head}");
        for &arg in args {
            text += " ";
            self.write(arg, &mut text);
        }
        text + end
    }

    fn sum(&self, coefficients: &[IBig], args: &[Term], constant: &IBig) -> String {
        let multiple = |(factor, arg): (&IBig, &Term)| match factor {
            factor if factor.is_one() => self.0[arg].clone(),
            factor if *factor == IBig::NEG_ONE => format!("(- {})", self.0[arg]),
            factor => format!("(* {} {})", numeral(factor), self.0[arg]),
        };
        let constant = (!constant.is_zero()).then(|| numeral(constant));
        let mut summands: Vec<String> = coefficients.iter().zip(args).map(multiple).chain(constant).collect();
        if summands.len() == 1 { summands.remove(0) } else { format!("(+ {})", summands.join(" ")) }
    }
}

fn numeral(value: &IBig) -> String {
    if *value < IBig::ZERO { format!("(- {})", -value) } else { value.to_string() }
}

fn literal(letters: impl Iterator<Item = u32>) -> String {
    let mut text = String::from('"');
    for letter in letters {
        match char::from_u32(letter) {
            Some(plain @ ' '..='~') if plain != '"' && plain != '\\' => text.push(plain),
            _ => _ = write!(text, "\\u{{{letter:x}}}"),
        }
    }
    text + "\""
}

fn opaque(terms: &Terms, term: Term, head: &str) -> String {
    format!("@opaque {} {}", terms.sort(term).name(), literal(head.chars().map(u32::from)))
}

fn symbol(name: &str) -> String {
    let is_plain = |letter: char| letter.is_ascii_alphanumeric() || "_.".contains(letter);
    let is_simple =
        name.starts_with(|letter: char| letter.is_ascii_alphabetic()) && name.chars().all(is_plain);
    let is_reserved = ["as", "exists", "forall", "lambda", "let", "match", "par"].contains(&name);
    if is_simple && !is_reserved { name.into() } else { format!("|{name}|") }
}
