//! Datatypes, and the constructors and selectors of their instances.

use std::sync::Arc;

use plait_budget::{Stop, Ticked, tick};

use super::shape::{Constructor, Datatype, Head, Scalar, Selector, Sort, SortId};
use super::table::{ConstructorEntry, Declaration, Sorts, Variant};

/// The fields of a datatype may name ever new instances of it.
const MOST_NEW_SORTS: usize = 10_000;

impl Sorts {
    /// It has no constructors until [`Sorts::define_datatype`], so that their fields can mention it.
    pub fn declare_datatype(&mut self, name: &str) -> Datatype {
        let datatypes = &mut self.table_mut().datatypes;
        datatypes.push(Declaration { name: name.into(), variants: Arc::default(), is_tuple: false });
        Datatype(datatypes.len() as u32 - 1)
    }

    pub fn define_datatype(&mut self, datatype: Datatype, variants: Vec<Variant>) {
        self.table_mut().datatypes[datatype.0 as usize].variants = variants.into();
    }

    /// cvc5's tuples are a datatype for each length.
    pub fn tuple(&mut self, components: &[Sort]) -> Ticked<Sort> {
        let fits = |known: &Declaration| known.is_tuple && known.variants[0].fields.len() == components.len();
        let position = self.table().datatypes.iter().position(fits);
        let datatype = position
            .map_or_else(|| self.declare_tuple(components.len()), |known| Ok(Datatype(known as u32)))?;
        self.instance(datatype, components)
    }

    fn declare_tuple(&mut self, length: usize) -> Ticked<Datatype> {
        let mut fields = Vec::new();
        for position in 0..length {
            fields.push((
                format!("(_ tuple.select {position})").into(),
                self.scalar(Scalar::Parameter(position), &[])?,
            ));
        }
        let (name, constructor) = if length == 0 { ("UnitTuple", "tuple.unit") } else { ("Tuple", "tuple") };
        let variants = Arc::from([Variant { name: constructor.into(), fields }]);
        let datatypes = &mut self.table_mut().datatypes;
        datatypes.push(Declaration { name: name.into(), variants, is_tuple: true });
        Ok(Datatype(datatypes.len() as u32 - 1))
    }

    pub fn is_tuple(&self, sort: Sort) -> bool {
        self.as_datatype(sort).is_some_and(|datatype| self.table().datatypes[datatype.0 as usize].is_tuple)
    }

    pub fn datatype_name(&self, datatype: Datatype) -> &str {
        &self.table().datatypes[datatype.0 as usize].name
    }

    pub fn variants(&self, datatype: Datatype) -> &Arc<[Variant]> {
        &self.table().datatypes[datatype.0 as usize].variants
    }

    /// Gives the constructors to each new instance of a datatype.
    pub(super) fn instantiate(&mut self) -> Ticked<()> {
        let first = self.table().complete;
        let mut next = first;
        while next < self.table().entries.len() {
            if next - first > MOST_NEW_SORTS {
                return Err(Stop::Limit("a datatype with more than 10000 instances"));
            }
            if let (&Head::Datatype(datatype), arguments) = self.shape(SortId(next as u32)) {
                self.add_constructors(SortId(next as u32), datatype, &Vec::from(arguments))?;
            }
            next += 1;
        }
        Ok(())
    }

    fn add_constructors(&mut self, sort: SortId, datatype: Datatype, arguments: &[Sort]) -> Ticked<()> {
        let first = self.table().constructors.len() as u32;
        for variant in self.variants(datatype).clone().iter() {
            let constructor = Constructor(self.table().constructors.len() as u32);
            let start = self.table().selectors.len() as u32;
            for &(_, template) in &variant.fields {
                tick()?;
                let field = self.substitute(template, arguments)?;
                self.table_mut().selectors.push((constructor, field));
            }
            let selectors = start..self.table().selectors.len() as u32;
            self.table_mut().constructors.push(ConstructorEntry { sort, selectors });
        }
        let table = self.table_mut();
        table.entries[sort.0 as usize].constructors = first..table.constructors.len() as u32;
        Ok(())
    }

    /// In the order of their declaration. A sort that is no datatype has none.
    pub fn constructors(&self, sort: Sort) -> impl ExactSizeIterator<Item = Constructor> + use<> {
        sort.id().map_or(0..0, |id| self.entry(id).constructors.clone()).map(Constructor)
    }

    pub fn selectors(&self, constructor: Constructor) -> impl ExactSizeIterator<Item = Selector> + use<> {
        self.table().constructors[constructor.0 as usize].selectors.clone().map(Selector)
    }

    pub fn constructor_sort(&self, constructor: Constructor) -> Sort {
        Sort::Datatype(self.table().constructors[constructor.0 as usize].sort)
    }

    /// Among the constructors of its sort.
    pub fn constructor_position(&self, constructor: Constructor) -> usize {
        let sort = self.table().constructors[constructor.0 as usize].sort;
        (constructor.0 - self.entry(sort).constructors.start) as usize
    }

    pub fn variant(&self, constructor: Constructor) -> &Variant {
        let datatype = self.as_datatype(self.constructor_sort(constructor)).expect("it has a constructor");
        &self.variants(datatype)[self.constructor_position(constructor)]
    }

    /// Whether another datatype has a constructor of that name.
    pub fn is_overloaded(&self, constructor: Constructor) -> bool {
        let name = &self.variant(constructor).name;
        let has_name = |datatype: &&Declaration| {
            !datatype.is_tuple && datatype.variants.iter().any(|variant| variant.name == *name)
        };
        self.table().datatypes.iter().filter(has_name).count() > 1
    }

    /// The selector's constructor, and its position there.
    pub fn owner(&self, selector: Selector) -> (Constructor, usize) {
        let (constructor, _) = self.table().selectors[selector.0 as usize];
        let first = self.table().constructors[constructor.0 as usize].selectors.start;
        (constructor, (selector.0 - first) as usize)
    }

    pub fn field_sort(&self, selector: Selector) -> Sort {
        self.table().selectors[selector.0 as usize].1
    }

    pub fn field_sorts(&self, constructor: Constructor) -> impl ExactSizeIterator<Item = Sort> {
        self.selectors(constructor).map(|selector| self.field_sort(selector))
    }
}
