//! The values of datatype variables in one model.
//!
//! Variables with the same identity form a class, and get one value from whichever of them has a tag or a field. What
//! none of them has is filled in with a value that depends on the class, so that different classes tend to differ.

use indexmap::IndexMap;
use plait_budget::Ticked;
use plait_term::{Args, Constructor, Op, Selector, Sort, Symbol, Term, TermMap, Terms, Value};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::ledger::Ledger;
use crate::round::Round;
use crate::theory::Valuation;

/// For each sort, the function that gives the position of a value's constructor.
#[derive(Default)]
pub(super) struct Tags(FxHashMap<Sort, Symbol>);

impl Tags {
    pub fn make(&mut self, terms: &mut Terms, ledger: &mut Ledger, variable: Term) -> Term {
        let sort = terms.sort(variable);
        self.find(ledger, sort, variable).unwrap_or_else(|| {
            let function = *self.0.entry(sort).or_insert_with(|| terms.declare("tag", Sort::Int));
            let tag = ledger.application(terms, Op::Call(function), &[variable], Sort::Int);
            let count = terms.int(terms.sorts.constructors(sort).len());
            ledger.assume(terms.le(Term::ZERO, tag));
            ledger.assume(terms.lt(tag, count));
            tag
        })
    }

    fn find(&self, ledger: &Ledger, sort: Sort, variable: Term) -> Option<Term> {
        ledger.applications.find(Op::Call(*self.0.get(&sort)?), &[variable])
    }
}

#[derive(Default)]
pub(super) struct Classes {
    classes: Vec<Class>,
    positions: TermMap<usize>,
}

struct Class {
    members: Vec<Term>,
    /// Among the classes of its sort.
    rank: u64,
}

impl Classes {
    pub fn of(round: &mut Round, identities: &IndexMap<Term, Term, FxBuildHasher>) -> Ticked<Classes> {
        let (mut all, mut known, mut ranks) =
            (Classes::default(), FxHashMap::default(), FxHashMap::<Sort, u64>::default());
        for (&variable, &identity) in identities {
            let sort = round.terms().sort(variable);
            let position = *known.entry((sort, round.value(identity)?)).or_insert_with(|| {
                let rank = *ranks.entry(sort).and_modify(|rank| *rank += 1).or_default();
                all.classes.push(Class { members: Vec::new(), rank });
                all.classes.len() - 1
            });
            all.classes[position].members.push(variable);
            all.positions.insert(variable, position);
        }
        Ok(all)
    }

    /// One member of each class.
    pub fn leaders(&self) -> impl Iterator<Item = Term> {
        self.classes.iter().map(|class| class.members[0])
    }

    /// The class of a variable with no identity has no other member.
    fn members<'a>(&'a self, variable: &'a Term) -> &'a [Term] {
        self.positions
            .get(variable)
            .map_or(std::slice::from_ref(variable), |&position| &self.classes[position].members)
    }

    fn tag(&self, terms: &Terms, ledger: &Ledger, tags: &Tags, variable: Term) -> Option<Term> {
        self.members(&variable).iter().find_map(|&member| tags.find(ledger, terms.sort(variable), member))
    }

    fn field(&self, ledger: &Ledger, variable: Term, selector: Selector) -> Option<Term> {
        self.members(&variable)
            .iter()
            .find_map(|&member| ledger.applications.find(Op::Field(selector), &[member]))
    }

    pub fn value(&self, valuation: &mut Valuation, tags: &Tags, variable: Term) -> Ticked<Term> {
        let leader = self.members(&variable)[0];
        if leader != variable {
            return valuation.constant(leader);
        }
        let sort = valuation.terms.sort(variable);
        let rank = self.positions.get(&variable).map_or(0, |&position| self.classes[position].rank);
        let tag = self
            .tag(valuation.terms, valuation.ledger, tags, variable)
            .map(|tag| valuation.value(tag))
            .transpose()?;
        let Some(constructor) = constructor(valuation.terms, sort, tag) else {
            return valuation.terms.nth_constant(sort, rank);
        };
        let mut fields = Args::new();
        for selector in valuation.terms.sorts.selectors(constructor) {
            fields.push(match self.field(valuation.ledger, variable, selector) {
                Some(field) => valuation.constant(field)?,
                None => valuation.terms.nth_constant(valuation.terms.sorts.field_sort(selector), rank)?,
            });
        }
        Ok(valuation.terms.app(Op::Construct(constructor), &fields))
    }
}

/// `None` if nothing has been said of it.
fn constructor(terms: &Terms, sort: Sort, tag: Option<Value>) -> Option<Constructor> {
    let mut constructors = terms.sorts.constructors(sort);
    match tag {
        Some(tag) => constructors.nth(tag.int().try_into().ok()?),
        None if constructors.len() == 1 => constructors.next(),
        None => None,
    }
}
