//! The hash-consed table of the sorts that are made of others.

use std::ops::Range;
use std::sync::Arc;

use indexmap::IndexMap;
use plait_budget::{Stop, Ticked};
use rustc_hash::FxBuildHasher;

use super::shape::{Constructor, Datatype, Head, Scalar, Sort, SortId};

/// Defined sorts can double in size with each line. The limit also bounds every recursion on a sort.
const MOST_PARTS: usize = 256;

/// Cheap to copy, and free until a script has such a sort.
#[derive(Clone, Default)]
pub struct Sorts(Option<Arc<Table>>);

#[derive(Clone)]
pub(super) struct Table {
    pub entries: IndexMap<(Head, Box<[Sort]>), Entry, FxBuildHasher>,
    /// The entries before this one have their constructors and facts.
    pub complete: usize,
    pub datatypes: Vec<Declaration>,
    pub constructors: Vec<ConstructorEntry>,
    /// The constructor and the sort of each.
    pub selectors: Vec<(Constructor, Sort)>,
}

#[derive(Clone, Default)]
pub(super) struct Entry {
    parts: usize,
    pub constructors: Range<u32>,
    /// The constructor of the default value.
    pub base: Option<Constructor>,
    /// `u64::MAX` stands for that many or more.
    pub count: u64,
    pub has_declared_part: bool,
    pub is_foreign: bool,
    /// Whether the script has shown that by this sort of sets it means Z3's, which may be infinite.
    is_used_as_array: bool,
}

#[derive(Clone)]
pub(super) struct Declaration {
    pub name: Arc<str>,
    pub variants: Arc<[Variant]>,
    pub is_tuple: bool,
}

/// A constructor as it is declared. Names are as they are printed, and the sorts may have parameters.
#[derive(Clone, Debug)]
pub struct Variant {
    pub name: Arc<str>,
    pub fields: Vec<(Arc<str>, Sort)>,
}

#[derive(Clone)]
pub(super) struct ConstructorEntry {
    pub sort: SortId,
    pub selectors: Range<u32>,
}

/// The extent of the table at some moment.
#[derive(Clone, Copy)]
pub struct SortMark([usize; 4]);

impl Default for Table {
    fn default() -> Table {
        let count = u64::from(plait_automata::MAX_CHAR) + 1;
        let character = Entry { parts: 1, count, ..Entry::default() };
        let entries = IndexMap::from_iter([((Head::Scalar(Scalar::Char), Box::default()), character)]);
        Table { entries, complete: 1, datatypes: Vec::new(), constructors: Vec::new(), selectors: Vec::new() }
    }
}

impl Sorts {
    pub(super) fn table(&self) -> &Table {
        static EMPTY: std::sync::LazyLock<Table> = std::sync::LazyLock::new(Table::default);
        self.0.as_deref().unwrap_or_else(|| &EMPTY)
    }

    pub(super) fn table_mut(&mut self) -> &mut Table {
        Arc::make_mut(self.0.get_or_insert_default())
    }

    pub(super) fn entry(&self, id: SortId) -> &Entry {
        &self.table().entries[id.0 as usize]
    }

    pub(super) fn shape(&self, id: SortId) -> (&Head, &[Sort]) {
        let ((head, arguments), _) = self.table().entries.get_index(id.0 as usize).expect("ids are dense");
        (head, arguments)
    }

    /// A new sort is usable only after [`Sorts::complete`].
    pub(super) fn intern(&mut self, head: Head, arguments: &[Sort]) -> Ticked<Sort> {
        if head == Head::Seq && arguments == [Sort::CHAR] {
            return Ok(Sort::String);
        }
        let key = (head.clone(), Box::from(arguments));
        if let Some(index) = self.table().entries.get_index_of(&key) {
            return Ok(head.sort(SortId(index as u32)));
        }
        let parts_of = |sort: &Sort| sort.id().map_or(1, |id| self.entry(id).parts);
        let parts = 1 + arguments.iter().map(parts_of).sum::<usize>();
        if parts > MOST_PARTS {
            return Err(Stop::Limit("a sort with more than 256 parts"));
        }
        let (index, _) = self.table_mut().entries.insert_full(key, Entry { parts, ..Entry::default() });
        Ok(head.sort(SortId(index as u32)))
    }

    pub fn scalar(&mut self, scalar: Scalar, arguments: &[Sort]) -> Ticked<Sort> {
        self.intern(Head::Scalar(scalar), arguments)
    }

    pub fn array(&mut self, index: Sort, element: Sort) -> Ticked<Sort> {
        self.intern(Head::Array, &[index, element])
    }

    pub fn set(&mut self, element: Sort) -> Ticked<Sort> {
        self.intern(Head::Set, &[element, Sort::Bool])
    }

    pub fn seq(&mut self, element: Sort) -> Ticked<Sort> {
        self.intern(Head::Seq, &[element])
    }

    pub fn instance(&mut self, datatype: Datatype, arguments: &[Sort]) -> Ticked<Sort> {
        self.intern(Head::Datatype(datatype), arguments)
    }

    /// The template with these arguments for its parameters.
    pub fn substitute(&mut self, template: Sort, arguments: &[Sort]) -> Ticked<Sort> {
        let Some((head, inner)) = template.id().map(|id| self.shape(id)) else { return Ok(template) };
        if let Head::Scalar(Scalar::Parameter(position)) = head {
            return Ok(arguments[*position]);
        }
        let (head, mut inner) = (head.clone(), inner.to_vec());
        for sort in &mut inner {
            *sort = self.substitute(*sort, arguments)?;
        }
        self.intern(head, &inner)
    }

    /// Whether `sort` is the template with some arguments for its parameters, which are filled in.
    pub fn unify(&self, template: Sort, sort: Sort, arguments: &mut [Option<Sort>]) -> bool {
        let shape = |sort: Sort| match sort {
            Sort::String => Some((&Head::Seq, &[Sort::CHAR][..])),
            _ => sort.id().map(|id| self.shape(id)),
        };
        match (shape(template), shape(sort)) {
            (Some((Head::Scalar(Scalar::Parameter(position)), _)), _) => {
                *arguments[*position].get_or_insert(sort) == sort
            }
            (Some((head, templates)), Some((other, sorts))) if head == other => {
                templates.iter().zip(sorts).all(|(&template, &sort)| self.unify(template, sort, arguments))
            }
            _ => template == sort,
        }
    }

    pub fn as_scalar(&self, sort: Sort) -> Option<&Scalar> {
        if let (Head::Scalar(scalar), _) = self.shape(sort.id()?) { Some(scalar) } else { None }
    }

    pub fn as_datatype(&self, sort: Sort) -> Option<Datatype> {
        if let (Head::Datatype(datatype), _) = self.shape(sort.id()?) { Some(*datatype) } else { None }
    }

    /// The sorts that it is applied to.
    pub fn arguments(&self, sort: Sort) -> &[Sort] {
        sort.id().map_or(&[], |id| self.shape(id).1)
    }

    /// The sort of an array's indices.
    pub fn index(&self, array: Sort) -> Sort {
        self.arguments(array)[0]
    }

    /// The sort of the elements of an array, a sequence or a string.
    pub fn element(&self, collection: Sort) -> Sort {
        self.arguments(collection).last().copied().unwrap_or(Sort::CHAR)
    }

    /// Whether it is written `(Set T)`. In all else it is like `(Array T Bool)`.
    pub fn is_set(&self, sort: Sort) -> bool {
        sort.id().is_some_and(|id| *self.shape(id).0 == Head::Set)
    }

    /// Whether its values must be false nearly everywhere, and are printed as cvc5 prints sets.
    pub fn is_finite_set(&self, sort: Sort) -> bool {
        self.is_set(sort) && sort.id().is_some_and(|id| !self.entry(id).is_used_as_array)
    }

    /// Notes that the script has applied one of Z3's operators to the sort.
    pub fn note_use_as_array(&mut self, sort: Sort) {
        if let Some(id) = sort.id().filter(|_| self.is_finite_set(sort)) {
            self.table_mut().entries[id.0 as usize].is_used_as_array = true;
        }
    }

    pub fn mark(&self) -> SortMark {
        let table = self.table();
        SortMark([
            table.entries.len(),
            table.datatypes.len(),
            table.constructors.len(),
            table.selectors.len(),
        ])
    }

    /// Forgets the sorts made since the mark, which no term may have.
    pub fn restore(&mut self, SortMark([entries, datatypes, constructors, selectors]): SortMark) {
        let table = self.table_mut();
        table.entries.truncate(entries);
        table.complete = table.complete.min(entries);
        table.datatypes.truncate(datatypes);
        table.constructors.truncate(constructors);
        table.selectors.truncate(selectors);
    }

    /// In SMT-LIB's syntax.
    pub fn name(&self, sort: Sort) -> String {
        let count = if self.is_set(sort) { 1 } else { usize::MAX };
        let arguments: Vec<String> =
            self.arguments(sort).iter().take(count).map(|&inner| self.name(inner)).collect();
        let head = self.head_name(sort);
        if arguments.is_empty() { head } else { format!("({head} {})", arguments.join(" ")) }
    }

    /// That name without the arguments.
    pub fn head_name(&self, sort: Sort) -> String {
        let id = match sort {
            Sort::Bool | Sort::Int | Sort::String | Sort::RegLan | Sort::Real => return format!("{sort:?}"),
            Sort::BitVec(width) => return format!("(_ BitVec {width})"),
            Sort::Scalar(id) | Sort::Datatype(id) | Sort::Array(id) | Sort::Seq(id) => id,
        };
        match self.shape(id).0 {
            Head::Array => "Array".into(),
            Head::Set => "Set".into(),
            Head::Seq => "Seq".into(),
            Head::Datatype(datatype) => self.table().datatypes[datatype.0 as usize].name.to_string(),
            Head::Scalar(Scalar::Char) => "Unicode".into(),
            Head::Scalar(Scalar::Declared(name) | Scalar::Foreign(name)) => name.to_string(),
            Head::Scalar(Scalar::Float(exponent, significand)) => {
                format!("(_ FloatingPoint {exponent} {significand})")
            }
            Head::Scalar(Scalar::RoundingMode) => "RoundingMode".into(),
            Head::Scalar(Scalar::Parameter(position)) => format!("T!{position}"),
        }
    }
}
