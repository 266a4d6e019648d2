//! Walks over the DAG. None recurses, and each visits a shared term once.

use plait_budget::{Ticked, deeper, tick};

use crate::{Args, Op, Term, TermMap, TermSet, Terms};

impl Terms {
    /// The subterms of the roots, and of the recursive functions that they lead to.
    pub fn reachable(&self, roots: &[Term]) -> Ticked<Vec<Term>> {
        let (mut all, mut seen, mut stack) = (Vec::new(), TermSet::default(), roots.to_vec());
        while let Some(term) = stack.pop() {
            tick()?;
            if seen.insert(term) {
                all.push(term);
                stack.extend(self.args(term));
                if let Op::Call(function) = self.op(term) {
                    stack.extend(self.recursive(function).map(|definition| definition.body));
                }
            }
        }
        Ok(all)
    }

    /// The roots and all their subterms, arguments before parents.
    pub fn post_order(&self, roots: &[Term]) -> Ticked<Vec<Term>> {
        self.post_order_except(roots, |_| false)
    }

    /// Like [`Terms::post_order`], but neither lists nor enters the terms that are `done`.
    pub fn post_order_except(&self, roots: &[Term], done: impl Fn(Term) -> bool) -> Ticked<Vec<Term>> {
        let mut order = Vec::new();
        let mut seen = TermSet::default();
        let mut stack: Vec<_> = roots.iter().rev().map(|&root| (root, false)).collect();
        while let Some((term, entered)) = stack.pop() {
            tick()?;
            if entered {
                order.push(term);
            } else if !done(term) && seen.insert(term) {
                stack.push((term, true));
                stack.extend(self.args(term).iter().rev().map(|&arg| (arg, false)));
            }
        }
        Ok(order)
    }

    /// The variables under the roots, in order of appearance.
    pub fn variables(&self, roots: &[Term]) -> Ticked<Vec<Term>> {
        let mut found = self.post_order_except(roots, |term| self.is_ground(term))?;
        found.retain(|&term| self.is_var(term));
        Ok(found)
    }

    /// The arguments of an associative operator, with nested uses of it opened unless they are `done`.
    ///
    /// A nested use is opened once and listed as it is after that, so the result is linear in the DAG.
    pub fn flatten(&self, term: Term, done: impl Fn(Term) -> bool) -> Ticked<Args> {
        let op = self.op(term);
        if self.args(term).iter().all(|&arg| self.op(arg) != op) {
            return Ok(self.copy_args(term));
        }
        let mut leaves = Args::new();
        let mut opened = TermSet::default();
        let mut stack: Vec<Term> = self.args(term).iter().rev().copied().collect();
        while let Some(next) = stack.pop() {
            tick()?;
            if self.op(next) == op && !done(next) && opened.insert(next) {
                stack.extend(self.args(next).iter().rev());
            } else {
                leaves.push(next);
            }
        }
        Ok(leaves)
    }

    /// Replaces the keys of `images` by their values, and adds the image of every other subterm to it.
    ///
    /// A quantifier shields its own variables. No value may have a free variable that the term binds.
    pub fn substitute(&mut self, term: Term, images: &mut TermMap<Term>) -> Ticked<Term> {
        let shields = |terms: &Terms, images: &TermMap<Term>, next: Term| {
            let is_replaced = |variable: &Term| images.get(variable).is_some_and(|image| image != variable);
            matches!(terms.op(next), Op::Forall(count) if terms.args(next)[..count as usize].iter().any(is_replaced))
        };
        let done = |next| images.contains_key(&next) || shields(self, images, next);
        let order = self.post_order_except(&[term], done)?;
        for next in order {
            let args = self.copy_args(next).into_iter().map(|arg| self.image(arg, images));
            let args: Args = args.collect::<Ticked<_>>()?;
            let image = if args[..] == *self.args(next) { next } else { self.app(self.op(next), &args) };
            images.insert(next, image);
        }
        self.image(term, images)
    }

    /// Only a quantifier that shields a variable has no image yet.
    #[inline]
    fn image(&mut self, term: Term, images: &mut TermMap<Term>) -> Ticked<Term> {
        if let Some(&image) = images.get(&term) {
            return Ok(image);
        }
        let bound = self.as_forall(term).expect("the walk has covered all else").variables;
        let is_free = |(key, _): &(&Term, &Term)| self.is_var(**key) && !bound.contains(key);
        let mut inside = images.iter().filter(is_free).map(|(&key, &image)| (key, image)).collect();
        let image = deeper(|| self.substitute(term, &mut inside))?;
        images.insert(term, image);
        Ok(image)
    }

    /// The body with the arguments in place of the parameters.
    pub fn instantiate(&mut self, parameters: &[Term], body: Term, arguments: &[Term]) -> Ticked<Term> {
        self.substitute(body, &mut parameters.iter().copied().zip(arguments.iter().copied()).collect())
    }
}
