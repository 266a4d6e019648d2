//! The strings of a case in classes of equal ones. A tree of true equalities leads from each to its class's root.

use plait_budget::{Ticked, charge};
use plait_check::Term;
use rustc_hash::FxHashMap;

use super::facts::{Fact, Facts};
use super::shapes::Shape;
use crate::lemma::{Argument, schema};
use crate::store::Store;
use crate::view::View;

struct Member {
    class: usize,
    parent: Option<Term>,
    shape: Shape,
}

#[derive(Default)]
pub struct Classes {
    members: FxHashMap<Term, Member>,
    /// The root comes first. It is a literal, if the class has one.
    pub lists: Vec<Vec<Term>>,
}

impl Classes {
    /// Of these strings, the sides of equalities, and their parts.
    pub fn new(store: &mut Store, view: &View, strings: Vec<Term>) -> Ticked<Classes> {
        let mut equal: FxHashMap<Term, Vec<Term>> = FxHashMap::default();
        let mut all = strings;
        for (_, [left, right]) in view.equalities(store, true) {
            equal.entry(left).or_default().push(right);
            equal.entry(right).or_default().push(left);
            all.extend([left, right]);
        }
        all.sort_by_key(|&string| !store.is_word(string));
        let mut classes = Classes::default();
        let mut next = 0;
        while let Some(&root) = all.get(next) {
            next += 1;
            let mut tree = vec![(root, None)];
            let mut list = Vec::new();
            for position in 0.. {
                let Some(&(string, parent)) = tree.get(position) else { break };
                charge(2)?;
                if !classes.members.contains_key(&string) {
                    let shape = Shape::of(store, string)?;
                    all.extend(shape.parts());
                    classes.members.insert(string, Member { class: classes.lists.len(), parent, shape });
                    list.push(string);
                    tree.extend(equal.get(&string).into_iter().flatten().map(|&other| (other, Some(string))));
                }
            }
            classes.lists.extend((!list.is_empty()).then_some(list));
        }
        Ok(classes)
    }

    pub fn class(&self, string: Term) -> Option<usize> {
        self.members.get(&string).map(|member| member.class)
    }

    pub fn shape(&self, string: Term) -> Shape {
        self.members[&string].shape
    }

    /// From the string to its root.
    fn path(&self, string: Term) -> impl Iterator<Item = Term> {
        std::iter::successors(Some(string), |string| self.members[string].parent)
    }

    /// The strings after `from` on the way to another of its class.
    fn way(&self, from: Term, to: Term) -> Vec<Term> {
        if from == to {
            return Vec::new();
        }
        let (mut up, mut down): (Vec<Term>, Vec<Term>) = (self.path(from).collect(), self.path(to).collect());
        let mut turn = None;
        while up.last() == down.last() {
            turn = up.pop().and(down.pop());
        }
        up.into_iter().chain(turn).chain(down.into_iter().rev()).skip(1).collect()
    }

    /// The same fact about another string of the class.
    pub fn carry(&self, store: &mut Store, facts: &mut Facts, fact: Fact, to: Term) -> Ticked<Fact> {
        self.way(facts.string(fact), to)
            .into_iter()
            .try_fold(fact, |fact, next| facts.moved(store, fact, next))
    }

    /// Adds why two strings of a class are equal.
    pub fn connect(&self, store: &mut Store, from: Term, to: Term, argument: &mut Argument) -> Ticked<()> {
        let mut last = from;
        for next in self.way(from, to) {
            argument.clause.push(!store.equal(last, next)?);
            argument.axioms.push(schema("equal-transitive", [from, last, next]));
            last = next;
        }
        Ok(())
    }
}
