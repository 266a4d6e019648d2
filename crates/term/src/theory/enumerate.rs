//! Values of any sort: the default one, and as many different ones as are wanted.

use std::collections::BTreeMap;

use dashu_int::ops::{Abs, RemEuclid};
use dashu_int::{IBig, UBig};
use plait_arith::Ratio;
use plait_automata::{Re, Word};
use plait_budget::{Ticked, charge, deeper};

use crate::{Args, Constructor, Op, Scalar, Sort, SortId, Term, Terms, Text, Value};

impl Terms {
    pub(crate) fn scalar_size(&self, sort: SortId) -> Option<UBig> {
        self.sorts.as_scalar(Sort::Scalar(sort)).and_then(Scalar::size)
    }

    /// The constant of a scalar sort that has this number.
    pub fn element(&mut self, sort: SortId, number: &IBig) -> Term {
        let number = match self.scalar_size(sort) {
            Some(size) => number.rem_euclid(IBig::from(size)).into(),
            None => number.abs(),
        };
        let number = self.int(number);
        self.app(Op::Element(sort), &[number])
    }

    /// The value of an argument of a constant.
    pub(crate) fn part(&self, whole: &Value, position: usize) -> Value {
        self.as_value(self.args(whole.other())[position]).expect("the parts of a constant are constants")
    }

    /// The value of whatever a model leaves open.
    pub fn default_value(&mut self, sort: Sort) -> Value {
        Value::Other(match sort {
            Sort::Bool => return Value::Bool(false),
            Sort::Int => return Value::Int(IBig::ZERO),
            Sort::String => return Value::Str(Text::default()),
            Sort::RegLan => return Value::Lang(Re::NONE),
            Sort::Real => self.real(&Ratio::ZERO),
            Sort::BitVec(width) => self.bits(0, width),
            Sort::Scalar(id) => self.element(id, &IBig::ZERO),
            Sort::Seq(id) => self.app(Op::SeqOf(id), &[]),
            Sort::Array(id) => {
                let element = self.default_constant(self.sorts.element(sort));
                self.app(Op::ArrayOf(id), &[element])
            }
            Sort::Datatype(_) => {
                let base = self.sorts.base(sort);
                let fields = self.default_fields(base);
                self.app(Op::Construct(base), &fields)
            }
        })
    }

    pub fn default_constant(&mut self, sort: Sort) -> Term {
        if let Some(&known) = self.defaults.get(&sort) {
            return known;
        }
        let value = deeper(|| self.default_value(sort));
        let constant = self.constant(&value);
        self.defaults.insert(sort, constant);
        constant
    }

    fn default_fields(&mut self, constructor: Constructor) -> Args {
        let sorts: Vec<Sort> = self.sorts.field_sorts(constructor).collect();
        sorts.into_iter().map(|sort| self.default_constant(sort)).collect()
    }

    /// Different numbers below the sort's [count](crate::Sorts::count) give different constants, and 0 the default.
    pub fn nth_constant(&mut self, sort: Sort, number: u64) -> Ticked<Term> {
        let number = self.sorts.count(sort).map_or(number, |count| number % count);
        charge(1)?;
        Ok(match sort {
            _ if number == 0 => self.default_constant(sort),
            Sort::Bool => Term::TRUE,
            Sort::Int => self.int(number),
            Sort::String => self.word(&nth_word(number)),
            Sort::RegLan => {
                let language = self.regexes.word(&nth_word(number));
                self.lang(language)
            }
            Sort::Real => self.real(&Ratio::whole(number.into())),
            Sort::BitVec(width) => self.bits(number, width),
            Sort::Scalar(id) => self.element(id, &number.into()),
            Sort::Seq(id) => {
                charge(number as usize)?;
                let element = self.default_constant(self.sorts.element(sort));
                self.app(Op::SeqOf(id), &vec![element; number as usize])
            }
            Sort::Array(_) => deeper(|| self.nth_array(sort, number))?,
            Sort::Datatype(_) => deeper(|| self.nth_record(sort, number))?,
        })
    }

    fn nth_array(&mut self, sort: Sort, mut number: u64) -> Ticked<Term> {
        let (index, element) = (self.sorts.index(sort), self.sorts.element(sort));
        let Some(base) = self.sorts.count(element) else {
            let default = self.nth_constant(element, number)?;
            return self.array(sort, default, BTreeMap::new());
        };
        let mut digits = BTreeMap::new();
        while number > 0 {
            digits.insert(
                self.nth_constant(index, digits.len() as u64)?,
                self.nth_constant(element, number % base)?,
            );
            number /= base;
        }
        let default = self.default_constant(element);
        self.array(sort, default, digits)
    }

    /// Counts through the base constructor and then the others, each with its fields as the digits.
    fn nth_record(&mut self, sort: Sort, mut number: u64) -> Ticked<Term> {
        let base = self.sorts.base(sort);
        let others = self.sorts.constructors(sort).filter(|&constructor| constructor != base);
        for constructor in [base].into_iter().chain(others) {
            let sorts: Vec<Sort> = self.sorts.field_sorts(constructor).collect();
            let counts = sorts.iter().map(|&field| self.sorts.count(field).unwrap_or(u64::MAX));
            let counts: Vec<u64> = counts.collect();
            let count = counts.iter().fold(1, |product: u64, &count| product.saturating_mul(count));
            if number >= count {
                number -= count;
                continue;
            }
            let mut fields = Args::new();
            for (field, count) in sorts.into_iter().zip(counts) {
                fields.push(self.nth_constant(field, number % count)?);
                number /= count;
            }
            return Ok(self.app(Op::Construct(constructor), &fields));
        }
        unreachable!("the number is below the count")
    }
}

/// The empty word, then `a` to `z`, then `aa`, and so on.
fn nth_word(mut number: u64) -> Word {
    let mut word = Word::new();
    while number > 0 {
        word.insert(0, u32::from(b'a') + ((number - 1) % 26) as u32);
        number = (number - 1) / 26;
    }
    word
}
