//! What each operator means, by the standard's definitions.

use dashu_int::IBig;
use dashu_int::ops::BitTest;
use plait_arith::big;
use plait_automata::Word;
use plait_budget::{Ticked, charge};

use crate::numbers::product;
use crate::{Args, ArrayOp, Op, PeerOp, RealOp, SeqOp, Term, Terms, Value, words};

impl Terms {
    /// Whether SMT-LIB fixes the value of an interpreted operator at these arguments. If not, a model chooses it.
    #[inline]
    pub fn is_specified(&self, op: Op, args: &[Value]) -> bool {
        let is_below = |length: usize| usize::try_from(args[1].int()).is_ok_and(|position| position < length);
        match op {
            Op::Div | Op::Mod => !args[1].int().is_zero(),
            Op::Real(RealOp::Div) => self.args(args[1].other())[0] != Term::ZERO,
            Op::Peer(PeerOp::Power) => *args[1].int() >= IBig::ZERO,
            Op::Peer(PeerOp::CharAt) => is_below(args[0].word().len()),
            Op::Seq(SeqOp::Nth) => is_below(self.args(args[0].other()).len()),
            Op::Field(selector) => self.op(args[0].other()) == Op::Construct(self.sorts.owner(selector).0),
            _ => true,
        }
    }

    /// The values of the arguments, if they are constants that give the term one value in every model.
    pub fn foldable_arguments(&self, term: Term) -> Option<Vec<Value>> {
        let op = self.op(term);
        let is_interpreted = !matches!(
            op,
            Op::Var(_)
                | Op::Call(_)
                | Op::Opaque(_)
                | Op::Deferred(_)
                | Op::Forall(_)
                | Op::Trigger
                | Op::Ite
                | Op::Pattern(_)
        );
        // The normal form of an array takes a declared sort to be infinite.
        let is_open_array = op == Op::Array(ArrayOp::Store)
            && self.sorts.has_declared_part(self.sorts.index(self.sort(term)));
        if !is_interpreted || is_open_array || self.is_constant(term) {
            return None;
        }
        let values: Option<Vec<Value>> = self.args(term).iter().map(|&arg| self.as_value(arg)).collect();
        values.filter(|values| self.is_specified(op, values))
    }

    /// The value of an interpreted operator other than `ite` on values at which it is specified.
    pub fn apply(&mut self, op: Op, args: &[Value]) -> Ticked<Value> {
        let size = args.iter().map(|arg| if let Value::Str(word) = arg { word.len() } else { 0 }).sum();
        let int = |index: usize| args[index].int();
        let word = |index: usize| args[index].word();
        if op != Op::Len {
            charge(size / 16)?;
        }
        Ok(match op {
            Op::Not => (!args[0].bool()).into(),
            Op::And => args.iter().all(Value::bool).into(),
            Op::Or => args.iter().any(Value::bool).into(),
            Op::Eq => match args {
                [Value::Lang(left), Value::Lang(right)] => self.regexes.equivalent(*left, *right)?.into(),
                _ => (args[0] == args[1]).into(),
            },
            Op::Le => (int(0) <= int(1)).into(),
            Op::Add => args.iter().fold(IBig::ZERO, |sum, summand| big::sum(&sum, summand.int())).into(),
            Op::Mul => product(int(0), int(1))?.into(),
            Op::Div => big::quotient(int(0), int(1)).into(),
            Op::Mod => big::remainder(int(0), int(1)).into(),
            Op::Concat => {
                words::check_length(size)?;
                let mut joined = Word::with_capacity(size);
                args.iter().for_each(|part| joined.extend_from_slice(part.word()));
                joined.into()
            }
            Op::Len => IBig::from(word(0).len()).into(),
            Op::Substr => words::substr(word(0), int(1), int(2)).into(),
            Op::IndexOf => words::index_of(word(0), word(1), int(2)).into(),
            Op::Contains => words::find(word(0), word(1)).is_some().into(),
            Op::PrefixOf => word(1).starts_with(word(0)).into(),
            Op::SuffixOf => word(1).ends_with(word(0)).into(),
            Op::StrLt => (word(0) < word(1)).into(),
            Op::ToInt => {
                big::charge_conversion(size * 10 / 3)?;
                words::to_int(word(0)).into()
            }
            Op::FromInt => {
                big::charge_conversion(int(0).bit_len())?;
                words::from_int(int(0)).into()
            }
            Op::ToCode => words::to_code(word(0)).into(),
            Op::FromCode => words::from_code(int(0)).into(),
            Op::Apply(id) => self.function(id).evaluate(word(0), &args[1..], &mut self.regexes)?.into(),
            Op::InRe => self.regexes.matches(args[1].language(), word(0))?.into(),
            Op::Pattern(_)
            | Op::ToRe
            | Op::ReRange
            | Op::ReConcat
            | Op::ReUnion
            | Op::ReInter
            | Op::ReComp
            | Op::ReLoop => Value::Lang(self.apply_regex(op, args)?),
            Op::Peer(op) => self.apply_peer(op, args)?,
            Op::Real(op) => self.apply_real(op, args)?,
            Op::Bits(op) => self.apply_bits(op, args)?,
            Op::Array(op) => self.apply_array(op, args)?,
            Op::Seq(op) => self.apply_seq(op, args)?,
            Op::Element(sort) => Value::Other(self.element(sort, int(0))),
            Op::Number => self.part(&args[0], 0),
            Op::Test(constructor) => (self.op(args[0].other()) == Op::Construct(constructor)).into(),
            Op::Field(selector) => self.part(&args[0], self.sorts.owner(selector).1),
            Op::Construct(_) | Op::ArrayOf(_) | Op::SeqOf(_) => {
                let parts: Args = args.iter().map(|part| self.constant(part)).collect();
                Value::Other(self.app(op, &parts))
            }
            Op::Bool(_)
            | Op::Int(_)
            | Op::Str(_)
            | Op::Lang(_)
            | Op::Var(_)
            | Op::Call(_)
            | Op::Opaque(_)
            | Op::Deferred(_)
            | Op::Ite
            | Op::Forall(_)
            | Op::Trigger => unreachable!("{op:?} is not applied to values"),
        })
    }
}
