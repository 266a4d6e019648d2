//! What is worked out once for each sort: that it has a value, how many, and what it is made of.
//!
//! Datatypes may refer to each other, so each fact is a fixed point over the sorts that are new.

use plait_budget::{Stop, Ticked, charge};

use super::shape::{Constructor, Head, Scalar, Sort, SortId};
use super::table::{Entry, Sorts};

const PLENTY: u64 = u64::MAX;

impl Sorts {
    /// Makes the sorts that are new usable. After an error they must be forgotten, by [`Sorts::restore`].
    pub fn complete(&mut self) -> Ticked<()> {
        if self.table().complete == self.table().entries.len() {
            return Ok(());
        }
        self.instantiate()?;
        let new: Vec<SortId> =
            (self.table().complete as u32..self.table().entries.len() as u32).map(SortId).collect();
        if !self.settle(&new, Sorts::find_base)?.is_empty() {
            return Err(Stop::Limit("a datatype that has no finite value"));
        }
        // What depends on itself has values of every depth.
        for recursive in self.settle(&new, Sorts::find_count)? {
            self.entry_mut(recursive).count = PLENTY;
        }
        self.settle(&new, Sorts::find_declared_part)?;
        self.settle(&new, Sorts::find_foreign_part)?;
        self.table_mut().complete = self.table().entries.len();
        Ok(())
    }

    /// The sort that `make` gives, ready for use.
    pub fn usable(&mut self, make: impl FnOnce(&mut Sorts) -> Ticked<Sort>) -> Ticked<Sort> {
        let mark = self.mark();
        make(self).and_then(|sort| self.complete().map(|()| sort)).inspect_err(|_| self.restore(mark))
    }

    /// The number of values; `None` if there are about 2^64 or more, or as many as a model likes.
    pub fn count(&self, sort: Sort) -> Option<u64> {
        Some(self.known_count(sort)).filter(|&count| count != PLENTY)
    }

    /// Whether the number of its values may depend on the size of a declared sort.
    pub fn has_declared_part(&self, sort: Sort) -> bool {
        sort.id().is_some_and(|id| self.entry(id).has_declared_part)
    }

    /// Whether Plait cannot compare its values: a part is of another theory, or is a language.
    pub fn is_foreign(&self, sort: Sort) -> bool {
        sort.id().is_some_and(|id| self.entry(id).is_foreign)
    }

    /// The constructor of a datatype's default value. Its fields do not lead back to it.
    pub fn base(&self, datatype: Sort) -> Constructor {
        datatype.id().and_then(|id| self.entry(id).base).expect("a complete datatype has a value")
    }

    /// Tries `find` on each sort until it has succeeded or nothing changes. Returns the sorts on which it has not.
    fn settle(&mut self, sorts: &[SortId], find: fn(&mut Sorts, SortId) -> bool) -> Ticked<Vec<SortId>> {
        let mut open = sorts.to_vec();
        loop {
            let before = open.len();
            charge(before)?;
            open.retain(|&id| !find(self, id));
            if open.len() == before {
                return Ok(open);
            }
        }
    }

    fn entry_mut(&mut self, id: SortId) -> &mut Entry {
        &mut self.table_mut().entries[id.0 as usize]
    }

    fn has_value(&self, sort: Sort) -> bool {
        match sort {
            Sort::Datatype(id) => self.entry(id).base.is_some(),
            Sort::Array(_) => self.has_value(self.element(sort)),
            _ => true,
        }
    }

    fn find_base(&mut self, id: SortId) -> bool {
        if !matches!(self.shape(id), (Head::Datatype(_), _)) {
            return true;
        }
        let usable =
            |&constructor: &Constructor| self.field_sorts(constructor).all(|field| self.has_value(field));
        let base = self
            .constructors(Sort::Datatype(id))
            .filter(usable)
            .min_by_key(|&base| self.selectors(base).len());
        self.entry_mut(id).base = base;
        base.is_some()
    }

    /// Zero until it is known.
    fn known_count(&self, sort: Sort) -> u64 {
        match sort {
            Sort::Bool => 2,
            Sort::Int | Sort::String | Sort::RegLan | Sort::Real => PLENTY,
            Sort::BitVec(width) => 2u64.saturating_pow(width),
            Sort::Scalar(id) | Sort::Datatype(id) | Sort::Array(id) | Sort::Seq(id) => self.entry(id).count,
        }
    }

    fn find_count(&mut self, id: SortId) -> bool {
        let known = |sort: Sort| Some(self.known_count(sort)).filter(|&count| count > 0);
        let product = |constructor| {
            self.field_sorts(constructor)
                .try_fold(1u64, |product, field| Some(product.saturating_mul(known(field)?)))
        };
        let count = match self.shape(id) {
            (Head::Scalar(scalar), _) => {
                Some(scalar.size().and_then(|size| size.try_into().ok()).unwrap_or(PLENTY))
            }
            (Head::Seq, _) => Some(PLENTY),
            (Head::Array, sorts) if known(sorts[1]) == Some(1) => Some(1),
            (Head::Array | Head::Set, sorts) => known(sorts[0])
                .zip(known(sorts[1]))
                .map(|(indices, elements)| elements.saturating_pow(indices.try_into().unwrap_or(u32::MAX))),
            (Head::Datatype(_), _) => self
                .constructors(Sort::Datatype(id))
                .try_fold(0u64, |sum, constructor| Some(sum.saturating_add(product(constructor)?))),
        };
        self.entry_mut(id).count = count.unwrap_or(0);
        count.is_some()
    }

    fn find_declared_part(&mut self, id: SortId) -> bool {
        let found = matches!(self.shape(id), (Head::Scalar(Scalar::Declared(_)), _))
            || self.contents(id).into_iter().any(|part| self.has_declared_part(part));
        self.entry_mut(id).has_declared_part = found;
        found
    }

    fn find_foreign_part(&mut self, id: SortId) -> bool {
        let found = matches!(self.shape(id), (Head::Scalar(Scalar::Foreign(_)), _))
            || self.contents(id).into_iter().any(|part| part == Sort::RegLan || self.is_foreign(part));
        self.entry_mut(id).is_foreign = found;
        found
    }

    /// The sorts of the values that a value of this sort holds.
    fn contents(&self, id: SortId) -> Vec<Sort> {
        match self.shape(id) {
            (Head::Scalar(_), _) => Vec::new(),
            (Head::Array | Head::Set | Head::Seq, sorts) => sorts.to_vec(),
            (Head::Datatype(_), _) => self
                .constructors(Sort::Datatype(id))
                .flat_map(|constructor| self.field_sorts(constructor))
                .collect(),
        }
    }
}
