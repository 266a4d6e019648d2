//! Array constants, and the operators on them.
//!
//! A constant is its most frequent element and the exceptions, in the order of their indices as terms.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use plait_budget::{Ticked, charge};

use crate::{ArrayOp, Op, Sort, Term, TermMap, Terms, Value};

impl Terms {
    /// The constant with these elements at these indices, and the default elsewhere. All are constants.
    pub fn array(
        &mut self,
        sort: Sort,
        mut default: Term,
        mut entries: BTreeMap<Term, Term>,
    ) -> Ticked<Term> {
        let Sort::Array(id) = sort else { panic!("{sort:?} is not an array") };
        charge(entries.len())?;
        let index = self.sorts.index(sort);
        if let Some(count) = self.sorts.count(index).filter(|&count| count <= 2 * entries.len() as u64) {
            let mut frequencies = TermMap::<usize>::default();
            for number in 0..count {
                let at = self.nth_constant(index, number)?;
                *frequencies.entry(*entries.entry(at).or_insert(default)).or_default() += 1;
            }
            let most_frequent =
                frequencies.into_iter().max_by_key(|&(element, times)| (times, Reverse(element)));
            default = most_frequent.map_or(default, |(element, _)| element);
        }
        let exceptions = entries.into_iter().filter(|&(_, element)| element != default);
        let parts: Vec<Term> = [default].into_iter().chain(exceptions.flat_map(<[Term; 2]>::from)).collect();
        Ok(self.app(Op::ArrayOf(id), &parts))
    }

    /// The default and the exceptions of an [`Op::ArrayOf`].
    pub fn array_parts(&self, array: Term) -> (Term, BTreeMap<Term, Term>) {
        let parts = self.args(array);
        (parts[0], parts[1..].chunks(2).map(|pair| (pair[0], pair[1])).collect())
    }

    /// The element of a constant array at a constant index.
    pub fn array_element(&self, array: Term, index: Term) -> Term {
        let (exceptions, _) = self.args(array)[1..].as_chunks::<2>();
        exceptions
            .binary_search_by_key(&index, |pair| pair[0])
            .map_or(self.args(array)[0], |at| exceptions[at][1])
    }

    pub(crate) fn apply_array(&mut self, op: ArrayOp, args: &[Value]) -> Ticked<Value> {
        let array = args[0].other();
        let result = match op {
            ArrayOp::Select => {
                let index = self.constant(&args[1]);
                self.array_element(array, index)
            }
            ArrayOp::Store => {
                let (default, mut entries) = self.array_parts(array);
                entries.insert(self.constant(&args[1]), self.constant(&args[2]));
                self.array(self.sort(array), default, entries)?
            }
            ArrayOp::Union => self.pointwise(array, args[1].other(), |left, right| left || right)?,
            ArrayOp::Inter => self.pointwise(array, args[1].other(), |left, right| left && right)?,
            ArrayOp::Complement => self.pointwise(array, array, |member, _| !member)?,
        };
        Ok(self.as_value(result).expect("it is a constant"))
    }

    fn pointwise(&mut self, left: Term, right: Term, combine: fn(bool, bool) -> bool) -> Ticked<Term> {
        let combined =
            |left: Term, right: Term| Term::from_bool(combine(left == Term::TRUE, right == Term::TRUE));
        let ((left_default, left_entries), (right_default, right_entries)) =
            (self.array_parts(left), self.array_parts(right));
        let at = |index| (index, combined(self.array_element(left, index), self.array_element(right, index)));
        let entries = left_entries.into_keys().chain(right_entries.into_keys()).map(at).collect();
        self.array(self.sort(left), combined(left_default, right_default), entries)
    }
}
