//! Stretches of two strings that have the same letters, and the lemma for crossing one.

use plait_budget::{Ticked, charge};
use plait_check::{Function, Term};

use crate::lemma::{Argument, Axiom};
use crate::store::Store;
use crate::view::View;

/// Why two stretches are equal.
#[derive(Clone, Copy)]
pub enum Link {
    Equality,
    /// The inner string is a substring of the outer.
    Substring,
    /// The inner string is this part of the outer.
    Part(usize),
    Prefix,
    Suffix,
}

/// The positions `span` of the inner string are those of the outer, `shift` further on.
pub struct Segment {
    pub inner: Term,
    pub outer: Term,
    pub span: std::ops::Range<i64>,
    pub shift: i64,
    pub link: Link,
}

pub fn all(store: &mut Store, view: &View) -> Ticked<Vec<Segment>> {
    let mut segments = Vec::new();
    let mut add = |inner, outer, span: std::ops::Range<i64>, shift, link| {
        segments.extend((!span.is_empty() && inner != outer).then_some(Segment {
            inner,
            outer,
            span,
            shift,
            link,
        }));
    };
    let length = |store: &mut Store, string| view.length(store, string).map(|length| length as i64);
    for (_, [left, right]) in view.equalities(store, true) {
        add(left, right, 0..length(store, left)?, 0, Link::Equality);
    }
    for &string in &view.strings {
        charge(2)?;
        if let Some([subject, start, _]) = store.matching(string, Function::Substr) {
            add(string, subject, 0..length(store, string)?, view.small(store, start), Link::Substring);
        } else if store.function(string) == Some(Function::Concat) {
            let mut shift = 0;
            for (number, part) in store.args(string).into_iter().enumerate() {
                let length = length(store, part)?;
                add(part, string, 0..length, shift, Link::Part(number));
                shift += length;
            }
        }
    }
    for (common, [left, right]) in view.applications(store, Function::Prefix) {
        add(left, right, 0..view.small(store, common), 0, Link::Prefix);
    }
    for (common, [left, right]) in view.applications(store, Function::Suffix) {
        let end = length(store, left)?;
        add(left, right, end - view.small(store, common)..end, length(store, right)? - end, Link::Suffix);
    }
    Ok(segments)
}

impl Segment {
    /// The position on the other side, if the segment covers this one.
    #[inline]
    pub fn cross(&self, position: i64, is_outward: bool) -> Option<i64> {
        let inner = if is_outward { position } else { position - self.shift };
        self.span.contains(&inner).then_some(if is_outward { inner + self.shift } else { inner })
    }

    /// The index on the other side. The argument gains why the letter there is the same.
    pub fn carry(
        &self,
        store: &mut Store,
        index: Term,
        is_outward: bool,
        argument: &mut Argument,
    ) -> Ticked<Term> {
        let Segment { inner, outer, .. } = *self;
        let (zero, length) = (store.number(0)?, store.length(inner)?);
        let (schema, mut args, shift) = match self.link {
            Link::Equality => ("equal-char", vec![inner, outer], zero),
            Link::Substring => ("substr-char", store.args(inner), store.args(inner)[1]),
            Link::Part(number) => {
                let parts = store.args(outer);
                let [before, after] = [store.concat(&parts[..number])?, store.concat(&parts[number + 1..])?];
                ("concat-char", vec![before, inner, after], store.length(before)?)
            }
            Link::Prefix => ("prefix-char", vec![inner, outer], zero),
            Link::Suffix => {
                let other = store.length(outer)?;
                ("suffix-char", vec![inner, outer], store.subtract(other, length)?)
            }
        };
        let inside = if is_outward { index } else { store.subtract(index, shift)? };
        match self.link {
            Link::Equality => argument.clause.push(!store.equal(inner, outer)?),
            Link::Substring | Link::Part(_) => {
                argument.clause.extend([!store.at_most(zero, inside)?, store.at_most(length, inside)?]);
            }
            Link::Prefix => {
                let common = store.apply(Function::Prefix, &args)?;
                argument.clause.push(store.at_most(common, inside)?);
            }
            Link::Suffix => {
                let common = store.apply(Function::Suffix, &args)?;
                let start = store.subtract(length, common)?;
                argument.clause.push(!store.at_most(start, inside)?);
            }
        }
        args.push(inside);
        argument.axioms.push(Axiom::Schema(schema, args));
        if is_outward { store.add(inside, shift) } else { Ok(inside) }
    }
}
