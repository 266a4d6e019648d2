//! What an operator makes of its arguments, as far as that shows without their values.

use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};

use crate::{ArrayOp, BitsOp, Op, PeerOp, RealOp, SeqOp, Sort, Term, Terms};

impl Terms {
    #[inline]
    pub(crate) fn result_sort(&self, op: Op, args: &[Term]) -> Sort {
        use Op::*;
        match op {
            Var(symbol) | Call(symbol) | Opaque(symbol) => self.declaration(symbol).sort,
            Ite => self.sort(args[1]),
            Deferred(_) => self.sort(args[0]),
            Bool(_) | Not | And | Or | Eq | Le | Contains | PrefixOf | SuffixOf | StrLt | InRe => Sort::Bool,
            Int(_) | Add | Mul | Div | Mod | Len | IndexOf | ToInt | ToCode => Sort::Int,
            Str(_) | Concat | Substr | FromInt | FromCode | Apply(_) => Sort::String,
            Lang(_) | Pattern(_) | ToRe | ReRange | ReConcat | ReUnion | ReInter | ReComp | ReLoop => {
                Sort::RegLan
            }
            Forall(_) | Trigger | Test(_) | Real(RealOp::Le) => Sort::Bool,
            Peer(PeerOp::Power | PeerOp::LastIndexOf | PeerOp::IndexOfRe | PeerOp::Code)
            | Number
            | Real(RealOp::Floor) => Sort::Int,
            Peer(PeerOp::CharAt) => Sort::CHAR,
            Peer(PeerOp::Update) => Sort::String,
            Real(RealOp::Literal | RealOp::FromInt | RealOp::Add | RealOp::Mul | RealOp::Div) => Sort::Real,
            Bits(op) => self.bits_sort(op, args),
            Element(sort) => Sort::Scalar(sort),
            Construct(constructor) => self.sorts.constructor_sort(constructor),
            Field(selector) => self.sorts.field_sort(selector),
            ArrayOf(sort) => Sort::Array(sort),
            SeqOf(sort) => Sort::Seq(sort),
            Array(ArrayOp::Select) | Seq(SeqOp::Nth) => self.sorts.element(self.sort(args[0])),
            Seq(SeqOp::Len | SeqOp::IndexOf | SeqOp::LastIndexOf) => Sort::Int,
            Seq(SeqOp::Contains | SeqOp::PrefixOf | SeqOp::SuffixOf) => Sort::Bool,
            Array(ArrayOp::Store | ArrayOp::Union | ArrayOp::Inter | ArrayOp::Complement)
            | Seq(
                SeqOp::Concat
                | SeqOp::Extract
                | SeqOp::Replace
                | SeqOp::ReplaceAll
                | SeqOp::Reverse
                | SeqOp::Update,
            ) => self.sort(args[0]),
        }
    }

    fn bits_sort(&self, op: BitsOp, args: &[Term]) -> Sort {
        use BitsOp::*;
        let index = |at: usize| self.as_i64(args[at]).expect("an index is a small numeral") as u32;
        match op {
            FromInt => Sort::BitVec(index(1)),
            ToInt => Sort::Int,
            Concat => Sort::BitVec(self.width(args[0]) + self.width(args[1])),
            Extract => Sort::BitVec(index(1) - index(2) + 1),
            SignExtend => Sort::BitVec(self.width(args[0]) + index(1)),
            Not | Neg | And | Or | Xor | Add | Mul | Udiv | Urem | Shl | Lshr | Ashr => self.sort(args[0]),
            Ule | Sle => Sort::Bool,
        }
    }

    /// Whether the value may differ between models that agree on the arguments.
    #[inline]
    pub(crate) fn is_open(&self, op: Op, args: &[Term]) -> bool {
        match op {
            Op::Var(_) | Op::Call(_) | Op::Opaque(_) | Op::Deferred(_) => true,
            Op::Div | Op::Mod => self.as_int(args[1]).is_none_or(IBig::is_zero),
            Op::Real(RealOp::Div) => self.as_real(args[1]).is_none_or(|divisor| divisor.is_zero()),
            Op::Field(_) | Op::Seq(SeqOp::Nth) | Op::Peer(PeerOp::CharAt | PeerOp::Power) => true,
            _ => false,
        }
    }

    /// Whether a term is outside the core language although its sort and its arguments are inside.
    #[inline]
    pub(crate) fn is_theory(&self, op: Op, args: &[Term]) -> bool {
        match op {
            Op::Call(_) | Op::Opaque(_) | Op::Forall(_) | Op::Trigger | Op::Peer(_) => true,
            Op::Mul => !self.is_ground(args[0]) && !self.is_ground(args[1]),
            Op::Div | Op::Mod => self.is_open(op, args),
            Op::Pattern(pattern) => !self.pattern(pattern).is_regular(),
            _ => false,
        }
    }

    /// Whether a ground term is the one way to write its value.
    #[inline]
    pub(crate) fn forms_constant(&self, op: Op, args: &[Term]) -> bool {
        let natural = |term: Term| self.as_int(term).and_then(|value| UBig::try_from(value.clone()).ok());
        match op {
            Op::Bool(_) | Op::Int(_) | Op::Str(_) | Op::Lang(_) | Op::Real(RealOp::Literal) => true,
            Op::Construct(_) | Op::ArrayOf(_) | Op::SeqOf(_) => args.iter().all(|&arg| self.is_constant(arg)),
            Op::Bits(BitsOp::FromInt) => {
                natural(args[0]).is_some_and(|value| Some(value.bit_len() as i64) <= self.as_i64(args[1]))
            }
            Op::Element(sort) => {
                natural(args[0]).is_some_and(|number| self.scalar_size(sort).is_none_or(|size| number < size))
            }
            _ => false,
        }
    }
}
