//! Operators.

use std::hash::{Hash, Hasher};
use std::mem::discriminant;

use plait_automata::Re;

use crate::sort::{Constructor, Selector, SortId};

/// An integer or string constant in the store; read it with `Terms::as_int` or `Terms::as_word`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Literal(pub(crate) u32);

/// A declared name. Two declarations of one name are different symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol(pub(crate) u32);

/// A [`StringFunction`](crate::StringFunction) registered in a term store.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Function(pub(crate) u32);

impl Function {
    pub const REPLACE: Function = Function(0);
    pub const REPLACE_ALL: Function = Function(1);
    pub const REPLACE_RE: Function = Function(2);
    pub const REPLACE_RE_ALL: Function = Function(3);
    pub const REVERSE: Function = Function(4);
    pub const REPLACE_RE_LONGEST: Function = Function(5);
    pub const REPLACE_RE_LONGEST_ALL: Function = Function(6);
    pub const TO_LOWER: Function = Function(7);
    pub const TO_UPPER: Function = Function(8);

    pub fn is_built_in(self) -> bool {
        self.0 <= Function::TO_UPPER.0
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PatternId(pub(crate) u32);

/// What cannot be spelt out while a command is read: it is too large, or depends on the whole assertion or on others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Deferred {
    /// `(body, parameters..., arguments...)`: an application of a defined function.
    Instance,
    /// `(value, condition)`: an assertion that mentions the value also asserts the condition.
    Partial,
    /// `(value, operands...)`: the value of a term that was folded, with operands that may hold conditions.
    Folded,
    /// The rest read the syntax of a regex that holds a `RegLan` variable.
    CaseInsensitive,
    ReplaceCaptures,
    ReplaceAllCaptures,
    Extract,
}

/// Linear and other arithmetic on reals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RealOp {
    /// `(numerator, denominator)`, in lowest terms; made by `Terms::real`.
    Literal,
    FromInt,
    /// The largest integer that is not above.
    Floor,
    Add,
    /// Two factors.
    Mul,
    /// Unspecified for a divisor of zero.
    Div,
    Le,
}

/// SMT-LIB defines the other operators on bit-vectors by these. All are total. Indices are numerals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BitsOp {
    /// `(integer, width)`, modulo 2^width. Of a numeral in range, it is a constant.
    FromInt,
    /// Unsigned.
    ToInt,
    /// `(high, low)`.
    Concat,
    /// `(vector, highest bit, lowest bit)`.
    Extract,
    /// `(vector, number of new bits)`.
    SignExtend,
    Not,
    Neg,
    /// Two arguments of one width, like all that follow.
    And,
    Or,
    Xor,
    Add,
    Mul,
    Udiv,
    Urem,
    Shl,
    Lshr,
    Ashr,
    Ule,
    Sle,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ArrayOp {
    Select,
    Store,
    /// Pointwise on two arrays of Booleans, like `Inter`.
    Union,
    Inter,
    Complement,
}

/// Each means what its namesake means on strings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SeqOp {
    Concat,
    Len,
    Extract,
    Contains,
    PrefixOf,
    SuffixOf,
    IndexOf,
    LastIndexOf,
    Replace,
    ReplaceAll,
    Reverse,
    Update,
    /// The element at a position; unspecified outside the sequence.
    Nth,
}

/// Operators of Z3 and cvc5 on strings and integers that the standard's cannot spell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PeerOp {
    /// `(base, exponent)`; unspecified for a negative exponent.
    Power,
    /// `(haystack, needle)`: the last position of the needle, or -1.
    LastIndexOf,
    /// `(string, regex, offset)`: the first position from the offset at which a match starts, or -1.
    IndexOfRe,
    /// `(string, position)`, of the sort of characters; unspecified outside the string.
    CharAt,
    /// The code of a character where cvc5 has an integer. Outside a string, its `seq.nth` need not be a code.
    Code,
    /// `(string, position, text)`: the string with as much of the text as fits written from the position.
    Update,
}

/// Arguments come in SMT-LIB's order. An operator marked "front" never reaches an engine. One marked "theory", and
/// any term of a sort that is not core, does not even reach preprocessing: see [`Terms::holds_theory`].
///
/// [`Terms::holds_theory`]: crate::Terms::holds_theory
#[derive(Clone, Copy, Debug, Eq)]
pub enum Op {
    Bool(bool),
    Int(Literal),
    Str(Literal),
    Var(Symbol),
    /// An uninterpreted or recursive function applied to arguments (theory).
    Call(Symbol),
    /// A valid term outside the language, such as one of floating point; the symbol's name says what (theory).
    Opaque(Symbol),
    /// A term whose meaning is worked out at each check, before anything else looks at it.
    Deferred(Deferred),

    Not,
    /// Any number of arguments, like `Or`, `Add`, `Concat` and the associative regex operators.
    And,
    Or,
    Ite,
    /// Two arguments of one sort. Between languages it is front.
    Eq,

    /// `a <= b`.
    Le,
    Add,
    /// Two factors. For an engine the first is a constant.
    Mul,
    /// For an engine the divisor is a positive constant, as for `Mod`.
    Div,
    Mod,

    Concat,
    Len,
    Substr,
    IndexOf,
    /// `(haystack, needle)`.
    Contains,
    /// `(prefix, whole)`.
    PrefixOf,
    /// `(suffix, whole)`.
    SuffixOf,
    /// Strict lexicographic order.
    StrLt,
    ToInt,
    FromInt,
    ToCode,
    FromCode,
    /// A string function on `(subject, parameters...)`.
    Apply(Function),
    /// `(string, regex)`. For an engine the regex is a `Lang` unless it depends on a variable.
    InRe,

    /// A language of the regex pool.
    Lang(Re),
    /// A language with a matcher of its own (front).
    Pattern(PatternId),
    ToRe,
    ReRange,
    ReConcat,
    ReUnion,
    ReInter,
    ReComp,
    /// `(regex, lower)` or `(regex, lower, upper)`, with constant bounds that are not negative.
    ReLoop,

    /// So many variables, then the body, then triggers (theory, like all that follow).
    Forall(u32),
    /// Terms that together suggest an instance of a quantifier.
    Trigger,
    Peer(PeerOp),
    Real(RealOp),
    Bits(BitsOp),
    /// The value of a scalar sort that has this number: modulo their count, or else without its sign.
    Element(SortId),
    /// The inverse of `Element`.
    Number,
    Construct(Constructor),
    Test(Constructor),
    /// Unspecified on the values of other constructors.
    Field(Selector),
    /// `(default, index, element, index, element, ...)`. Only a constant of `Terms::array` has exceptions.
    ArrayOf(SortId),
    Array(ArrayOp),
    /// The sequence of any number of elements.
    SeqOf(SortId),
    Seq(SeqOp),
}

impl Op {
    /// What tells two of one variant apart. Derived comparisons are too large to be inlined, and most compare with a
    /// variant that has nothing more to it.
    #[inline(always)]
    fn payload(self) -> u32 {
        use Op::*;
        match self {
            Int(Literal(index))
            | Str(Literal(index))
            | Apply(Function(index))
            | Pattern(PatternId(index)) => index,
            Var(Symbol(index)) | Call(Symbol(index)) | Opaque(Symbol(index)) | Forall(index) => index,
            Element(SortId(index)) | ArrayOf(SortId(index)) | SeqOf(SortId(index)) => index,
            Construct(Constructor(index)) | Test(Constructor(index)) | Field(Selector(index)) => index,
            Lang(language) => language.index() as u32,
            Bool(value) => value.into(),
            Deferred(op) => op as u32,
            Peer(op) => op as u32,
            Real(op) => op as u32,
            Bits(op) => op as u32,
            Array(op) => op as u32,
            Seq(op) => op as u32,
            Not | And | Or | Ite | Eq | Le | Add | Mul | Div | Mod | Concat | Len | Substr | IndexOf
            | Contains | PrefixOf | SuffixOf | StrLt | ToInt | FromInt | ToCode | FromCode | InRe | ToRe
            | ReRange | ReConcat | ReUnion | ReInter | ReComp | ReLoop | Trigger | Number => 0,
        }
    }
}

impl PartialEq for Op {
    #[inline(always)]
    fn eq(&self, other: &Op) -> bool {
        discriminant(self) == discriminant(other) && self.payload() == other.payload()
    }
}

impl Hash for Op {
    #[inline(always)]
    fn hash<H: Hasher>(&self, state: &mut H) {
        (discriminant(self), self.payload()).hash(state);
    }
}
