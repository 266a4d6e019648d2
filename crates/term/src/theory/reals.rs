//! Rational constants, and arithmetic on them.

use plait_arith::Ratio;
use plait_budget::Ticked;

use crate::numbers::check_product;
use crate::{Op, RealOp, Term, Terms, Value};

impl Terms {
    pub fn real(&mut self, value: &Ratio) -> Term {
        let parts = [self.int(value.numerator().clone()), self.int(value.denominator().clone())];
        self.app(Op::Real(RealOp::Literal), &parts)
    }

    pub fn as_real(&self, term: Term) -> Option<Ratio> {
        let [numerator, denominator] = self.matching(term, Op::Real(RealOp::Literal))?;
        Some(Ratio::reduced(self.as_int(numerator)?.clone(), self.as_int(denominator)?.clone()))
    }

    pub fn to_real(&mut self, integer: Term) -> Term {
        match self.as_int(integer) {
            Some(value) => self.real(&Ratio::whole(value.clone())),
            None => self.app(Op::Real(RealOp::FromInt), &[integer]),
        }
    }

    pub(crate) fn apply_real(&mut self, op: RealOp, args: &[Value]) -> Ticked<Value> {
        let as_ratio = |arg: &Value| match arg {
            Value::Other(constant) => self.as_real(*constant).expect("terms are well sorted"),
            integer => Ratio::whole(integer.int().clone()),
        };
        let reals: Vec<Ratio> = args.iter().map(as_ratio).collect();
        check_product(reals.iter().flat_map(|real| [real.numerator(), real.denominator()]))?;
        let result = match op {
            RealOp::Floor => return Ok(reals[0].floor().into()),
            RealOp::Le => return Ok((reals[0] <= reals[1]).into()),
            RealOp::FromInt | RealOp::Add => {
                reals.iter().try_fold(Ratio::ZERO, |sum, real| sum.plus(real))?
            }
            RealOp::Mul => reals[0].times(&reals[1])?,
            RealOp::Literal | RealOp::Div => reals[0].divided_by(&reals[1])?,
        };
        Ok(Value::Other(self.real(&result)))
    }
}
