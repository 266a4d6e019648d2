//! The table of terms. Each is stored once, so terms with one normal form have one number.

use std::hash::BuildHasher;
use std::ops::{Not, Range};
use std::rc::Rc;

use dashu_int::IBig;
use dashu_int::ops::BitTest;
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::budget::{Budget, Checked, invalid, limit};
use crate::function::{Function, Sort};

/// The highest code point of a letter.
pub(crate) const LAST_LETTER: u32 = 0x2FFFF;
const MAX_BYTES: usize = 1 << 29;
const MAX_BITS: usize = 1 << 18;
const MAX_LETTERS: usize = 1 << 24;

/// A term in normal form. The low bit is the sign of a term of sort `Bool`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(u32);

impl Term {
    pub const TRUE: Term = Term(0);
    pub const FALSE: Term = Term(1);

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    /// The term without its sign.
    pub fn positive(self) -> Term {
        Term(self.0 & !1)
    }

    /// A dense number that ignores the sign. A term's arguments have smaller ones.
    pub fn index(self) -> usize {
        (self.0 >> 1) as usize
    }

    pub(crate) fn negated_if(self, negate: bool) -> Term {
        Term(self.0 ^ u32::from(negate))
    }
}

impl Not for Term {
    type Output = Term;

    fn not(self) -> Term {
        self.negated_if(true)
    }
}

/// What a term does with its arguments.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    True,
    /// One coefficient for each argument. An integer literal has no arguments. Never just `1·t + 0`.
    Sum {
        coefficients: Rc<[IBig]>,
        constant: IBig,
    },
    Word(Rc<[u32]>),
    /// A declared constant or function, by its name without bars.
    Symbol(Rc<str>),
    /// An unknown function. A certificate spells the head as a string literal, with the usual escapes.
    Opaque(Rc<str>),
    Apply(Function),
}

struct Node {
    op: Op,
    sort: Sort,
    args: Range<u32>,
    hash: u64,
}

/// All terms of a script and its certificates.
pub struct Terms {
    pub budget: Budget,
    nodes: Vec<Node>,
    args: Vec<Term>,
    table: HashTable<u32>,
    bytes: usize,
}

impl Terms {
    pub fn new(budget: Budget) -> Terms {
        let truth = Node { op: Op::True, sort: Sort::Bool, args: 0..0, hash: 0 };
        Terms { budget, nodes: vec![truth], args: Vec::new(), table: HashTable::new(), bytes: 0 }
    }

    pub fn op(&self, term: Term) -> &Op {
        &self.nodes[term.index()].op
    }

    pub fn args(&self, term: Term) -> &[Term] {
        let Range { start, end } = self.nodes[term.index()].args;
        &self.args[start as usize..end as usize]
    }

    pub fn sort(&self, term: Term) -> Sort {
        self.nodes[term.index()].sort
    }

    pub fn function(&self, term: Term) -> Option<Function> {
        if let Op::Apply(function) = self.op(term) { Some(*function) } else { None }
    }

    pub fn as_word(&self, term: Term) -> Option<&Rc<[u32]>> {
        if let Op::Word(word) = self.op(term) { Some(word) } else { None }
    }

    pub fn as_int(&self, term: Term) -> Option<&IBig> {
        match self.op(term) {
            Op::Sum { coefficients, constant } if coefficients.is_empty() => Some(constant),
            _ => None,
        }
    }

    /// A string literal.
    pub fn word(&mut self, letters: &[u32]) -> Checked<Term> {
        check_letters(letters.len())?;
        if letters.iter().any(|&letter| letter > LAST_LETTER) {
            return invalid("a letter is beyond U+2FFFF");
        }
        self.intern(Op::Word(letters.into()), Sort::String, &[])
    }

    /// Fails unless this much more memory may be used.
    pub(crate) fn check_room(&self, bytes: usize) -> Checked<()> {
        if self.bytes.saturating_add(bytes) > MAX_BYTES {
            return limit(format!("the terms need more than {} MiB", MAX_BYTES >> 20));
        }
        Ok(())
    }

    /// Accounts for memory that is kept as long as the terms are.
    pub(crate) fn reserve(&mut self, bytes: usize) -> Checked<()> {
        self.check_room(bytes)?;
        self.bytes += bytes;
        Ok(())
    }

    /// The term with these parts, which must be in normal form.
    pub(crate) fn intern(&mut self, op: Op, sort: Sort, args: &[Term]) -> Checked<Term> {
        let mut bytes = size_of_val(args);
        match &op {
            Op::True | Op::Apply(_) => {}
            Op::Word(word) => bytes += size_of_val(&**word),
            Op::Symbol(name) | Op::Opaque(name) => bytes += name.len(),
            Op::Sum { coefficients, constant } => {
                for number in coefficients.iter().chain([constant]) {
                    check_bits(number.bit_len())?;
                    bytes += size_of::<IBig>() + number.bit_len() / 8;
                }
            }
        }
        self.budget.charge(1 + bytes / 64)?;
        let hash = FxBuildHasher.hash_one((&op, sort, args));
        let same = |&known: &u32| {
            let known = Term(known);
            self.args(known) == args && self.sort(known) == sort && *self.op(known) == op
        };
        if let Some(&known) = self.table.find(hash, same) {
            return Ok(Term(known));
        }
        // The limit on memory keeps all numbers within 32 bits.
        self.reserve(bytes + size_of::<Node>() + 32)?;
        let term = Term(2 * self.nodes.len() as u32);
        let start = self.args.len() as u32;
        self.args.extend_from_slice(args);
        self.nodes.push(Node { op, sort, args: start..self.args.len() as u32, hash });
        self.table.insert_unique(hash, term.0, |&known| self.nodes[Term(known).index()].hash);
        Ok(term)
    }
}

pub(super) fn check_bits(bits: usize) -> Checked<()> {
    if bits > MAX_BITS { limit(format!("an integer has more than {MAX_BITS} bits")) } else { Ok(()) }
}

pub(super) fn check_letters(count: usize) -> Checked<()> {
    if count > MAX_LETTERS {
        limit(format!("a string has more than {MAX_LETTERS} letters or parts"))
    } else {
        Ok(())
    }
}
