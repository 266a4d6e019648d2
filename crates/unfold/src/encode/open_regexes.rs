//! Memberships in regexes that depend on variables. They are unfolded along the regex term where that needs no
//! statement about all ways to cut the subject, and are otherwise only evaluated.

use dashu_int::IBig;
use plait_arith::Linear;
use plait_budget::{Ticked, charge};
use plait_cdcl::Lit;
use plait_term::{Op, Sort, Term};

use super::regular::NODE_COST;
use crate::store::{OpenMembership, Unfolder, Window};

impl Unfolder<'_> {
    pub fn open_member(&mut self, subject: &Window, regex: Term) -> Ticked<Lit> {
        charge(NODE_COST)?;
        if let Some(re) = self.terms.as_lang(regex) {
            return self.member(subject, re);
        }
        if let Some([word]) = self.terms.matching(regex, Op::ToRe) {
            return Ok(self.equal(subject, &self.store.windows[&word].clone()));
        }
        let lit = self.guard_for(subject);
        self.depend_on_window(!lit, subject);
        self.store.facts.open_memberships.push(OpenMembership {
            lit,
            subject: subject.clone(),
            regex,
            unfolded: [false; 2],
        });
        let needed = self.solver.new_guard();
        for sign in [lit, !lit] {
            self.solver.require_when(sign, needed);
        }
        self.depend_on_term(needed, regex)?;
        Ok(lit)
    }

    /// A literal that implies the membership, or its negation, and can be true whenever that holds.
    pub fn unfold_open(&mut self, subject: &Window, regex: Term, positive: bool) -> Ticked<Option<Lit>> {
        let args = self.terms.copy_args(regex);
        let lit = match self.terms.op(regex) {
            Op::ReComp => !self.open_member(subject, args[0])?,
            op @ (Op::ReUnion | Op::ReInter) => {
                let members =
                    args.iter().map(|&arg| self.open_member(subject, arg)).collect::<Ticked<Vec<_>>>()?;
                if op == Op::ReUnion { self.solver.or(&members) } else { self.solver.and(&members) }
            }
            Op::ReConcat if positive && args.len() > 1 => {
                let rest = if args.len() == 2 { args[1] } else { self.terms.app(Op::ReConcat, &args[1..]) };
                self.cut_open(subject, args[0], rest, 0)?
            }
            Op::ReLoop if positive => self.unroll(subject, &args)?,
            _ => return Ok(None),
        };
        Ok(Some(lit.signed(positive)))
    }

    /// `args` are the body of a loop and its one or two bounds.
    fn unroll(&mut self, subject: &Window, args: &[Term]) -> Ticked<Lit> {
        let may_stop = args[1] == Term::ZERO;
        let stops = if may_stop { self.solver.non_positive(&subject.length) } else { Lit::FALSE };
        if args.get(2) == Some(&Term::ZERO) {
            return Ok(stops);
        }
        let mut shorter = vec![args[0]];
        for &bound in &args[1..] {
            let lowered = self.terms.as_int(bound).map_or(IBig::ZERO, |bound| bound - IBig::ONE);
            shorter.push(self.terms.int(lowered.max(IBig::ZERO)));
        }
        let rest = self.terms.app(Op::ReLoop, &shorter);
        let goes_on = self.cut_open(subject, args[0], rest, usize::from(may_stop))?;
        Ok(self.solver.or(&[stops, goes_on]))
    }

    /// The subject starts with a word of `head` that has at least `shortest` letters, and ends with one of `tail`.
    fn cut_open(&mut self, subject: &Window, head: Term, tail: Term, shortest: usize) -> Ticked<Lit> {
        let cut = self.natural().plus(shortest);
        let conjuncts = [
            self.solver.at_most(&cut, &subject.length),
            self.open_member(&subject.take(&cut), head)?,
            self.open_member(&subject.skip(&cut), tail)?,
        ];
        Ok(self.solver.and(&conjuncts))
    }

    /// The outermost subterms that are not languages. Their values settle that of `term`.
    pub fn inputs(&self, term: Term) -> Ticked<Vec<Term>> {
        let is_input = |term| self.terms.sort(term) != Sort::RegLan;
        let languages = self.terms.post_order_except(&[term], is_input)?;
        let below = languages.into_iter().flat_map(|language| self.terms.args(language).iter().copied());
        Ok(below.chain([term]).filter(|&input| is_input(input) && !self.terms.is_constant(input)).collect())
    }

    /// Gives the inputs of `term` a meaningful value whenever `guard` is relevant.
    pub fn depend_on_term(&mut self, guard: Lit, term: Term) -> Ticked<()> {
        for input in self.inputs(term)? {
            match self.terms.sort(input) {
                Sort::String => self.depend_on_window(guard, &self.store.windows[&input].clone()),
                Sort::Int => {
                    let linear = self.solver.integer(self.terms, input)?;
                    self.solver.depend_on(guard, &linear);
                }
                _ => {
                    let lit = self.solver.literal(self.terms, input)?;
                    let number = self.solver.select(lit, &Linear::constant(1), &Linear::default());
                    self.solver.depend_on(guard, &number);
                }
            }
        }
        Ok(())
    }
}
