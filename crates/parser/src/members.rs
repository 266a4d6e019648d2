//! The constructors, testers and selectors in scope. Datatypes may share a name, and the sorts tell them apart.

use indexmap::IndexMap;
use plait_expand::{Built, Misuse};
use plait_term::{Constructor, Datatype, Op, Sort, Term, Terms};
use rustc_hash::FxBuildHasher;

use crate::open_sorts::{placeholder, says_more};
use crate::signature::{Signature, coerce};

#[derive(Clone, Copy)]
struct Member {
    datatype: Datatype,
    parameters: usize,
    variant: usize,
    /// `None` for the constructor.
    field: Option<usize>,
}

#[derive(Default)]
pub(crate) struct Members {
    by_name: IndexMap<Box<[u8]>, Vec<Member>, FxBuildHasher>,
    /// The name of each, as a position in `by_name`, in the order of declaration.
    order: Vec<usize>,
}

impl Members {
    pub fn count(&self) -> usize {
        self.order.len()
    }

    pub fn truncate(&mut self, count: usize) {
        for name in self.order.drain(count.min(self.order.len())..).rev() {
            self.by_name[name].pop();
            if self.by_name[name].is_empty() {
                self.by_name.pop();
            }
        }
    }

    pub fn add<'a>(
        &mut self,
        constructor: &'a [u8],
        selectors: impl Iterator<Item = &'a [u8]>,
        datatype: Datatype,
        parameters: usize,
        variant: usize,
    ) {
        let selectors = selectors.enumerate().map(|(field, name)| (name, Some(field)));
        for (name, field) in [(constructor, None)].into_iter().chain(selectors) {
            let entry = self.by_name.entry(name.into());
            self.order.push(entry.index());
            entry.or_default().push(Member { datatype, parameters, variant, field });
        }
    }

    pub fn names(&self) -> impl Iterator<Item = &[u8]> {
        self.by_name.keys().map(|name| &**name)
    }

    #[inline]
    pub fn find(&self, name: &[u8]) -> Option<usize> {
        if self.order.is_empty() { None } else { self.by_name.get_index_of(name) }
    }

    pub fn find_constructor(&self, name: &[u8]) -> Option<usize> {
        self.find(name).filter(|&name| self.by_name[name].iter().any(|member| member.field.is_none()))
    }

    /// The constructor of this name that the sort has.
    pub fn constructor_of(&self, terms: &Terms, name: usize, sort: Sort) -> Option<Constructor> {
        let mut constructors = self.by_name[name].iter().filter(|member| member.field.is_none());
        constructors.find_map(|member| member.constructor_of(terms, sort))
    }

    pub fn test(&self, terms: &mut Terms, name: usize, args: &[Term]) -> Built {
        Signature::ANY.check(terms, args)?;
        match self.constructor_of(terms, name, terms.sort(args[0])) {
            Some(constructor) => Ok(terms.app(Op::Test(constructor), args)),
            None => Err(self.by_name[name][0].mismatch(terms, args[0])),
        }
    }

    /// Applies the newest member of this name that fits the arguments, and the result's sort if that is given. One that
    /// needs no coercion comes first.
    pub fn apply(&self, terms: &mut Terms, name: usize, args: &[Term], sort: Option<Sort>) -> Built {
        let mut built: Vec<Built> =
            self.by_name[name].iter().rev().map(|member| member.apply(terms, args, sort)).collect();
        let is_exact = |built: &Built| built.as_ref().is_ok_and(|&term| terms.args(term) == args);
        let best = built.iter().position(is_exact).or_else(|| built.iter().position(Result::is_ok));
        built.swap_remove(best.unwrap_or(0))
    }
}

impl Member {
    fn constructor_of(self, terms: &Terms, sort: Sort) -> Option<Constructor> {
        terms
            .sorts
            .constructors(sort)
            .nth(self.variant)
            .filter(|_| terms.sorts.as_datatype(sort) == Some(self.datatype))
    }

    fn apply(self, terms: &mut Terms, args: &[Term], sort: Option<Sort>) -> Built {
        let Some(field) = self.field else { return self.construct(terms, args, sort) };
        Signature::ANY.check(terms, args)?;
        let constructor =
            self.constructor_of(terms, terms.sort(args[0])).ok_or_else(|| self.mismatch(terms, args[0]))?;
        let selector =
            terms.sorts.selectors(constructor).nth(field).expect("an instance has the declared fields");
        Ok(terms.app(Op::Field(selector), args))
    }

    fn construct(self, terms: &mut Terms, args: &[Term], sort: Option<Sort>) -> Built {
        let sort = sort.map_or_else(|| self.infer(terms, args), Ok)?;
        let constructor = self.constructor_of(terms, sort).ok_or_else(|| {
            Misuse::Slip(None, format!("the sort {} has no such constructor", terms.sorts.name(sort)))
        })?;
        let fields: Vec<Sort> = terms.sorts.field_sorts(constructor).collect();
        let args = coerce(terms, Signature::Fixed(&fields), args)?;
        Ok(terms.app(Op::Construct(constructor), &args))
    }

    /// The instance of the datatype that has fields of the arguments' sorts.
    fn infer(self, terms: &mut Terms, args: &[Term]) -> Result<Sort, Misuse> {
        let mut arguments = vec![None; self.parameters];
        let variants = terms.sorts.variants(self.datatype);
        // A mismatch is reported when the arguments are checked against the instance.
        for (&(_, template), &arg) in variants[self.variant].fields.iter().zip(args).rev() {
            let mut found = vec![None; self.parameters];
            terms.sorts.unify(template, terms.sort(arg), &mut found);
            for (known, found) in arguments.iter_mut().zip(found) {
                if found.is_some_and(|found| known.is_none_or(|known| says_more(&terms.sorts, found, known)))
                {
                    *known = found;
                }
            }
        }
        Ok(terms.sorts.usable(|sorts| {
            let arguments =
                arguments.into_iter().map(|argument| argument.map_or_else(|| placeholder(sorts), Ok));
            let arguments = arguments.collect::<Result<Vec<_>, _>>()?;
            sorts.instance(self.datatype, &arguments)
        })?)
    }

    fn mismatch(self, terms: &Terms, arg: Term) -> Misuse {
        let expected = terms.sorts.datatype_name(self.datatype);
        Misuse::Slip(
            Some(0),
            format!("argument 1 must be {expected}, not {}", terms.sorts.name(terms.sort(arg))),
        )
    }
}
