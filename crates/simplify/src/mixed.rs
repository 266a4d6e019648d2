//! Rewriting a term that may hold other theories, for someone who asks what it simplifies to.

use plait_budget::Ticked;
use plait_term::{Args, Op, Sort, Term, TermMap, Terms};

use crate::Rewriter;

/// An equivalent term. Those of other theories are folded where they are ground, and are variables to the rewriter.
pub fn rewrite_any(terms: &mut Terms, root: Term) -> Ticked<Term> {
    let mut mixed = Mixed::default();
    let is_leaf = |term| !terms.holds_theory(term) || matches!(terms.op(term), Op::Forall(_) | Op::Opaque(_));
    for term in terms.post_order_except(&[root], is_leaf)? {
        let args = terms.copy_args(term).into_iter().map(|arg| mixed.image(terms, arg));
        let args: Args = args.collect::<Ticked<_>>()?;
        let built = terms.build(terms.op(term), &args);
        let values = terms.foldable_arguments(built);
        let value = values.map(|values| terms.apply(terms.op(built), &values)).transpose()?;
        let image = value.map_or(built, |value| terms.constant(&value));
        mixed.images.insert(term, image);
    }
    let image = mixed.image(terms, root)?;
    terms.substitute(image, &mut mixed.meanings)
}

#[derive(Default)]
struct Mixed {
    rewriter: Rewriter,
    images: TermMap<Term>,
    /// The variable for each term of a core sort and another theory, and the way back.
    variables: TermMap<Term>,
    meanings: TermMap<Term>,
}

impl Mixed {
    /// In the core language, if its sort is.
    fn image(&mut self, terms: &mut Terms, term: Term) -> Ticked<Term> {
        let (image, sort) = (self.images.get(&term).copied().unwrap_or(term), terms.sort(term));
        if !terms.holds_theory(image) {
            return self.rewriter.rewrite(terms, image);
        } else if !sort.is_core() || sort == Sort::RegLan {
            return Ok(image);
        }
        let variable = *self.variables.entry(image).or_insert_with(|| terms.variable("theory", sort));
        let meaning = terms.substitute(image, &mut self.meanings)?;
        self.meanings.insert(variable, meaning);
        Ok(variable)
    }
}
