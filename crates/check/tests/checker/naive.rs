//! An evaluator of S-expressions that follows the definitions of the standard and of `docs/certificates.md`.

use std::collections::HashMap;
use std::rc::Rc;

use crate::automaton::{ALPHABET, Dfa};

#[derive(Clone, Debug)]
pub enum Sexp {
    Atom(String),
    List(Vec<Sexp>),
}

impl Sexp {
    /// String literals may hold neither blanks, parentheses nor semicolons.
    pub fn parse_all(text: &str) -> Vec<Sexp> {
        let mut open = vec![Vec::new()];
        for line in text.lines() {
            let line = line.split(';').next().unwrap().replace('(', " ( ").replace(')', " ) ");
            for token in line.split_whitespace() {
                let item = match token {
                    "(" => {
                        open.push(Vec::new());
                        continue;
                    }
                    ")" => Sexp::List(open.pop().unwrap()),
                    _ => Sexp::Atom(token.into()),
                };
                open.last_mut().unwrap().push(item);
            }
        }
        open.pop().unwrap()
    }

    pub fn parse(text: &str) -> Sexp {
        Sexp::parse_all(text).remove(0)
    }

    pub fn atom(&self) -> &str {
        if let Sexp::Atom(text) = self { text } else { "" }
    }

    pub fn items(&self) -> &[Sexp] {
        if let Sexp::List(items) = self { items } else { &[] }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Bool(bool),
    Int(i128),
    Word(Vec<u32>),
    Language(Rc<Dfa>),
}
use Value::{Bool, Int, Language, Word};

pub type Model<'a> = Vec<(&'a str, Value)>;

#[derive(Default)]
pub struct Evaluator {
    languages: HashMap<(String, Vec<Value>), Value>,
}

fn literal(text: &str) -> Vec<u32> {
    let mut pieces = text.trim_matches('"').split("\\u{");
    let mut word: Vec<u32> = pieces.next().unwrap().chars().map(u32::from).collect();
    for (code, rest) in pieces.map(|piece| piece.split_once('}').unwrap()) {
        word.push(u32::from_str_radix(code, 16).unwrap());
        word.extend(rest.chars().map(u32::from));
    }
    word
}

impl Evaluator {
    /// `None` if a number overflows, or a language meets a letter outside the alphabet.
    pub fn value<'a>(&mut self, term: &'a Sexp, model: &Model<'a>) -> Option<Value> {
        let [head, rest @ ..] = term.items() else {
            let text = term.atom();
            return match model.iter().rfind(|(name, _)| *name == text) {
                Some((_, value)) => Some(value.clone()),
                None if text.starts_with('"') => Some(Word(literal(text))),
                None if text.starts_with(|c: char| c.is_ascii_digit()) => text.parse().ok().map(Int),
                None => self.apply(text, Vec::new()),
            };
        };
        match (head.atom(), rest) {
            ("let", [bindings, body]) => {
                let inner = self.bind(bindings, model)?;
                self.value(body, &inner)
            }
            ("str.in_re", [s, language]) if language.items().first().is_some_and(is_transduction) => {
                let (name, args) = language.items().split_first()?;
                let (Word(s), args) = (self.value(s, model)?, self.values(args, model)?) else { panic!() };
                transduced(name.atom(), &s, &args, model).map(Bool)
            }
            ("", _) => {
                let args = [self.values(rest, model)?, self.values(&head.items()[2..], model)?].concat();
                self.apply(head.items()[1].atom(), args)
            }
            (name, _) => {
                let args = self.values(rest, model)?;
                self.apply(name, args)
            }
        }
    }

    pub fn values<'a>(&mut self, terms: &'a [Sexp], model: &Model<'a>) -> Option<Vec<Value>> {
        terms.iter().map(|term| self.value(term, model)).collect()
    }

    pub fn bind<'a>(&mut self, bindings: &'a Sexp, model: &Model<'a>) -> Option<Model<'a>> {
        let mut inner = model.clone();
        for binding in bindings.items() {
            inner.push((binding.items()[0].atom(), self.value(&binding.items()[1], model)?));
        }
        Some(inner)
    }

    pub fn apply(&mut self, name: &str, args: Vec<Value>) -> Option<Value> {
        match (name, &args[..]) {
            ("=>", [first, rest @ ..]) if rest.len() > 1 => {
                let rest = self.apply(name, rest.to_vec())?;
                self.apply(name, vec![first.clone(), rest])
            }
            ("distinct", _) => Some(Bool((0..args.len()).all(|i| !args[..i].contains(&args[i])))),
            ("=" | "<" | "<=" | ">" | ">=" | "str.<" | "str.<=", _) => {
                Some(Bool(args.windows(2).all(|pair| function(name, pair) == Some(Bool(true)))))
            }
            (
                "and" | "or" | "xor" | "+" | "*" | "-" | "div" | "str.++" | "re.++" | "re.union" | "re.inter"
                | "re.diff",
                [first, rest @ ..],
            ) if rest.len() != 1 && (name, rest.len()) != ("-", 0) => {
                rest.iter().try_fold(first.clone(), |left, right| self.apply(name, vec![left, right.clone()]))
            }
            _ if name == "str.to_re" || name.starts_with("re.") || name.starts_with("@re.") => {
                let key = (name.to_string(), args);
                if !self.languages.contains_key(&key) {
                    self.languages.insert(key.clone(), Language(language(name, &key.1)?.into()));
                }
                Some(self.languages[&key].clone())
            }
            _ => function(name, &args),
        }
    }
}

fn language(name: &str, args: &[Value]) -> Option<Dfa> {
    let repeat = |a: &Dfa, m: i128, n: i128| {
        let (mut power, mut union) = (Dfa::word(&[]), Dfa::letters(|_| false));
        for k in 0..=n {
            union = union.combine(&power, |old, new| old || (new && m <= k));
            power = power.then(a);
        }
        union
    };
    Some(match (name, args) {
        ("str.to_re", [Word(w)]) if w.iter().all(|x| ALPHABET.contains(x)) => Dfa::word(w),
        ("str.to_re", _) => return None,
        ("re.none", []) => Dfa::letters(|_| false),
        ("re.allchar", []) => Dfa::letters(|_| true),
        ("re.all", []) => Dfa::letters(|_| true).star(),
        ("re.range", [Word(a), Word(b)]) => {
            Dfa::letters(|x| a.len() == 1 && b.len() == 1 && a[0] <= x && x <= b[0])
        }
        ("re.++", [Language(a), Language(b)]) => a.then(b),
        ("re.union", [Language(a), Language(b)]) => a.combine(b, |p, q| p || q),
        ("re.inter", [Language(a), Language(b)]) => a.combine(b, |p, q| p && q),
        ("re.diff", [Language(a), Language(b)]) => a.combine(b, |p, q| p && !q),
        ("re.comp", [Language(a)]) => a.combine(a, |p, _| !p),
        ("re.*", [Language(a)]) => a.star(),
        ("re.+", [Language(a)]) => a.then(&a.star()),
        ("re.opt", [Language(a)]) => a.combine(&Dfa::word(&[]), |p, q| p || q),
        ("re.^" | "re.loop" | "@re.repeat", [.., Int(13..)]) | ("@re.residue", [Int(13..), _]) => {
            return None;
        }
        ("re.^", [Language(a), Int(n)]) => repeat(a, *n, *n),
        ("re.loop" | "@re.repeat", [Language(a), Int(m), Int(n)]) => repeat(a, *m, *n),
        ("@re.after", [Language(a), Language(b)]) => b.without_prefixes(a),
        ("@re.before", [Language(a), Language(b)]) => a.without_suffixes(b),
        ("@re.residue", [Int(m), Int(r)]) => Dfa::residue(*m, *r),
        _ => panic!("no language {name} of {args:?}"),
    })
}

/// The leftmost of the shortest matches with at least `least` letters, as its start and its end.
fn first_match(s: &[u32], least: usize, matches: &dyn Fn(&[u32]) -> bool) -> Option<(usize, usize)> {
    (0..=s.len()).flat_map(|i| (i + least..=s.len()).map(move |j| (i, j))).find(|&(i, j)| matches(&s[i..j]))
}

/// What is left around the first match, or around all non-empty matches.
fn pieces(s: &[u32], all: bool, matches: &dyn Fn(&[u32]) -> bool) -> Vec<Vec<u32>> {
    match first_match(s, usize::from(all), matches) {
        Some((i, j)) if all => [vec![s[..i].to_vec()], pieces(&s[j..], all, matches)].concat(),
        Some((i, j)) => vec![s[..i].to_vec(), s[j..].to_vec()],
        None => vec![s.to_vec()],
    }
}

fn is_transduction(name: &Sexp) -> bool {
    name.atom().starts_with("@re.image") || name.atom().starts_with("@re.source")
}

/// Membership in a source is exact. For an image only the model's words are tried as origins, so `true` is sure.
fn transduced(name: &str, s: &[u32], args: &[Value], model: &Model) -> Option<bool> {
    let [Language(a), Language(pattern), Language(c)] = args else { panic!() };
    let results = |origin: &[u32]| {
        let pieces = pieces(origin, name.ends_with("_all"), &|part| pattern.accepts(part).unwrap());
        pieces.iter().map(|piece| Dfa::word(piece)).reduce(|left, right| left.then(c).then(&right)).unwrap()
    };
    if name.starts_with("@re.source") {
        return Some(results(s).combine(a, |p, q| p && q).first_word().is_some());
    }
    let is_origin = |w: &[u32]| a.accepts(w) == Some(true) && results(w).accepts(s) == Some(true);
    Some(model.iter().any(|(_, value)| matches!(value, Word(w) if is_origin(w))))
}

fn code(s: &[u32], i: i128) -> i128 {
    usize::try_from(i).ok().and_then(|i| s.get(i)).map_or(-1, |&x| x.into())
}

fn substring(s: &[u32], i: i128, n: i128) -> Value {
    Word((0..).zip(s).filter(|&(at, _)| 0 <= i && i <= at && at - i < n).map(|(_, &x)| x).collect())
}

fn function(name: &str, args: &[Value]) -> Option<Value> {
    let count = |n: usize| Int(n as i128);
    let is_digit = |x: &u32| (48..=57).contains(x);
    if let [Word(s), Language(a), ..] = args {
        a.accepts(s)?;
    }
    let within = |a: &Dfa, s: &[u32]| a.accepts(s).unwrap();
    Some(match (name, args) {
        ("true" | "false", []) => Bool(name == "true"),
        ("not", [Bool(p)]) => Bool(!p),
        ("and", [Bool(p), Bool(q)]) => Bool(*p && *q),
        ("or", [Bool(p), Bool(q)]) => Bool(*p || *q),
        ("xor", [Bool(p), Bool(q)]) => Bool(p != q),
        ("=>", [Bool(p), Bool(q)]) => Bool(!p || *q),
        ("=", [a, b]) => Bool(a == b),
        ("ite", [Bool(c), a, b]) => if *c { a } else { b }.clone(),
        ("<", [Int(m), Int(n)]) => Bool(m < n),
        ("<=", [Int(m), Int(n)]) => Bool(m <= n),
        (">", [Int(m), Int(n)]) => Bool(m > n),
        (">=", [Int(m), Int(n)]) => Bool(m >= n),
        ("+", [Int(m), Int(n)]) => Int(m.checked_add(*n)?),
        ("-", [Int(m), Int(n)]) => Int(m.checked_sub(*n)?),
        ("*", [Int(m), Int(n)]) => Int(m.checked_mul(*n)?),
        ("-", [Int(n)]) => Int(-n),
        ("abs", [Int(n)]) => Int(n.abs()),
        // Division by zero is some function of the dividend.
        ("div", [Int(n), Int(0)]) => Int(n + 7),
        ("mod", [Int(n), Int(0)]) => Int(3 - n),
        ("div", [Int(n), Int(d)]) => Int(n.div_euclid(*d)),
        ("mod", [Int(n), Int(d)]) => Int(n.rem_euclid(*d)),
        ("divisible", [Int(n), Int(d)]) => Bool(n % d == 0),
        ("str.++", [Word(s), Word(t)]) => Word([&s[..], t].concat()),
        ("str.len", [Word(s)]) => count(s.len()),
        ("str.<", [Word(s), Word(t)]) => Bool(s < t),
        ("str.<=", [Word(s), Word(t)]) => Bool(s <= t),
        ("str.at", [Word(s), Int(i)]) => substring(s, *i, 1),
        ("str.substr", [Word(s), Int(i), Int(n)]) => substring(s, *i, *n),
        ("str.prefixof", [Word(s), Word(t)]) => Bool((0..=t.len()).any(|n| t[..n] == *s)),
        ("str.suffixof", [Word(s), Word(t)]) => Bool((0..=t.len()).any(|n| t[n..] == *s)),
        ("str.contains", [Word(s), Word(t)]) => Bool(first_match(s, 0, &|part| part == t).is_some()),
        ("str.indexof", [Word(s), Word(t), Int(i)]) => {
            let occurs = |&n: &usize| 0 <= *i && *i <= n as i128 && s[n..].starts_with(t);
            (0..=s.len()).find(occurs).map_or(Int(-1), count)
        }
        ("str.replace" | "str.replace_all", [Word(s), Word(t), Word(u)]) => {
            Word(pieces(s, name.ends_with("_all"), &|part| part == t).join(&u[..]))
        }
        ("str.replace_re" | "str.replace_re_all", [Word(s), Language(a), Word(u)]) => {
            Word(pieces(s, name.ends_with("_all"), &|part| within(a, part)).join(&u[..]))
        }
        ("str.is_digit", [Word(s)]) => Bool(s.len() == 1 && is_digit(&s[0])),
        ("str.to_code", [Word(s)]) => Int(if s.len() == 1 { s[0].into() } else { -1 }),
        ("str.from_code", [Int(n)]) => Word(if (0..=196_607).contains(n) { vec![*n as u32] } else { vec![] }),
        ("str.to_int", [Word(s)]) if s.is_empty() || !s.iter().all(is_digit) => Int(-1),
        ("str.to_int", [Word(s)]) => return function("@digits", &[args[0].clone(), count(s.len())]),
        ("str.from_int", [Int(n)]) => Word(if *n < 0 { vec![] } else { literal(&n.to_string()) }),
        ("str.in_re", [Word(s), Language(a)]) => Bool(within(a, s)),
        ("@char", [Word(s), Int(i)]) => Int(code(s, *i)),
        ("@count", [Word(s), Int(a), Int(b)]) => {
            count(s.iter().filter(|&&x| (*a..=*b).contains(&x.into())).count())
        }
        ("@prefix", [Word(s), Word(t)]) => count((0..=s.len()).rfind(|&n| t.starts_with(&s[..n]))?),
        ("@suffix", [Word(s), Word(t)]) => count((0..=s.len()).rfind(|&n| t.ends_with(&s[s.len() - n..]))?),
        ("@power", [Int(n)]) => Int(if *n < 0 { 0 } else { 10i128.checked_pow((*n).try_into().ok()?)? }),
        ("@digits", [Word(s), Int(n)]) => {
            Int((0..*n).try_fold(0i128, |value, i| value.checked_mul(10)?.checked_add(code(s, i) - 48))?)
        }
        ("@replaced", [Word(s), Word(t)]) => count(pieces(s, true, &|part| part == t).len() - 1),
        ("@outside", [Word(s), Language(a)]) => count(s.iter().take_while(|&&x| within(a, &[x])).count()),
        ("@cut", [Word(s), Language(a), Language(b)]) => {
            count((0..=s.len()).find(|&n| within(a, &s[..n]) && within(b, &s[n..])).unwrap_or(0))
        }
        ("@match", [Word(s), Language(a)]) => {
            first_match(s, 0, &|w| within(a, w)).map_or(Int(-1), |(i, _)| count(i))
        }
        ("@match_length", [Word(s), Language(a)]) => {
            count(first_match(s, 0, &|w| within(a, w)).map_or(0, |(i, j)| j - i))
        }
        ("@separator", [Language(a), Language(b)]) => {
            Word(a.combine(b, |p, q| p != q).first_word().unwrap_or_default())
        }
        _ => panic!("no function {name} of {args:?}"),
    })
}
