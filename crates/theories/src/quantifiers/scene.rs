//! What matters in one candidate model: the terms on which the truth of the goals rests, and the universals among them.
//!
//! Of a true disjunction only one disjunct matters, of a conditional only one branch, and of a universal its instances
//! or else its witness. Each term has a *generation*: how many instantiations it took to make it.

use std::collections::BTreeMap;

use plait_budget::{Ticked, deeper, tick};
use plait_term::{Args, ArrayOp, Op, Sort, Term, TermMap, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use super::eliminate::Eliminator;
use super::universal::Universals;
use crate::folding::folded;
use crate::round::Round;

#[derive(Default)]
pub(super) struct Scene {
    /// Those that the model takes to be true.
    pub universals: Vec<Term>,
    /// Those that it takes to be false, and that have no witness.
    pub unwitnessed: Vec<Term>,
    /// Without two that have the same normal form.
    pub terms: Vec<Term>,
    generations: TermMap<u32>,
    classes: TermMap<Term>,
    by_operator: FxHashMap<Op, Vec<Term>>,
    by_class: FxHashMap<(Op, Term), Vec<Term>>,
    shapes: FxHashSet<(Op, Args)>,
}

impl Scene {
    pub fn generation(&self, term: Term) -> u32 {
        self.generations.get(&term).copied().unwrap_or(0)
    }

    pub fn applications(&self, op: Op) -> &[Term] {
        self.by_operator.get(&op).map_or(&[], Vec::as_slice)
    }

    pub fn applications_in(&self, op: Op, class: Term) -> &[Term] {
        self.by_class.get(&(op, class)).map_or(&[], Vec::as_slice)
    }

    /// The term's value as a constant. A term that the model has not met is worked out as far as the model can tell.
    pub fn class(&mut self, round: &mut Round, term: Term) -> Ticked<Term> {
        let terms = round.oracle.terms();
        if let Some(&class) = self.classes.get(&term) {
            return Ok(class);
        } else if terms.is_constant(term) || terms.sort(term) == Sort::RegLan {
            return Ok(term);
        }
        tick()?;
        let op = terms.op(term);
        let class = if !terms.holds_theory(term) || round.ledger.forms.contains_key(&term) {
            round.value(term).map(|value| round.terms().constant(&value))?
        } else if let Op::Forall(_) | Op::Opaque(_) = op {
            term
        } else {
            let mut args = terms.copy_args(term);
            for arg in &mut args {
                *arg = deeper(|| self.class(round, *arg))?;
            }
            let terms = round.oracle.terms();
            let values: Option<Vec<Value>> = args.iter().map(|&arg| terms.as_value(arg)).collect();
            match values.and_then(|values| round.model.table(op)?.get(&values)) {
                Some(value) => terms.constant(value),
                None => folded(terms, op, &args)?,
            }
        };
        self.classes.insert(term, class);
        Ok(class)
    }

    /// Takes in formulas, each with its generation.
    pub fn enter(
        &mut self,
        round: &mut Round,
        quantifiers: (&Eliminator, &Universals),
        roots: impl IntoIterator<Item = (Term, u32)>,
    ) -> Ticked<()> {
        self.walk(round, quantifiers, roots)?;
        let reads = self.reads_across_writes(round)?;
        self.walk(round, quantifiers, reads)
    }

    /// A read of one side of a write says something of the other side, which a pattern may be waiting for.
    fn reads_across_writes(&mut self, round: &mut Round) -> Ticked<Vec<(Term, u32)>> {
        let (select, mut reads) = (Op::Array(ArrayOp::Select), Vec::new());
        for write in self.applications(Op::Array(ArrayOp::Store)).to_vec() {
            let below = round.terms().args(write)[0];
            for read in self.applications(select).to_vec() {
                tick()?;
                let [array, index] = round.terms().operands(read);
                for (near, far) in [(write, below), (below, write)] {
                    if self.class(round, array)? == self.class(round, near)? {
                        reads.push((round.terms().app(select, &[far, index]), self.generation(read)));
                    }
                }
            }
        }
        Ok(reads)
    }

    fn walk(
        &mut self,
        round: &mut Round,
        (eliminator, universals): (&Eliminator, &Universals),
        roots: impl IntoIterator<Item = (Term, u32)>,
    ) -> Ticked<()> {
        let mut waiting = BTreeMap::<u32, Vec<Term>>::new();
        roots.into_iter().for_each(|(root, generation)| waiting.entry(generation).or_default().push(root));
        while let Some((generation, mut stack)) = waiting.pop_first() {
            while let Some(term) = stack.pop() {
                tick()?;
                if self.generations.contains_key(&term) {
                    continue;
                }
                self.generations.insert(term, generation);
                if !matches!(round.terms().op(term), Op::Forall(_)) {
                    stack.extend(self.visit(round, term)?);
                } else if eliminator.result(term) != term {
                    stack.push(eliminator.result(term));
                } else if let Some(universal) = universals.get(term) {
                    if self.class(round, term)? == Term::TRUE {
                        self.universals.push(term);
                        for (&instance, &later) in &universal.instances {
                            waiting.entry(later).or_default().push(instance);
                        }
                    } else if let Some(witness) = &universal.witness {
                        stack.push(witness.instance);
                    } else {
                        self.unwitnessed.push(term);
                    }
                }
            }
        }
        Ok(())
    }

    /// Returns the arguments that matter.
    fn visit(&mut self, round: &mut Round, term: Term) -> Ticked<Args> {
        let (op, args) = (round.terms().op(term), round.terms().copy_args(term));
        match op {
            Op::And | Op::Or => {
                let (decisive, mut reason) = (Term::from_bool(op == Op::Or), None);
                for &arg in &args {
                    if self.class(round, arg)? == decisive
                        && (reason.is_none() || self.generations.contains_key(&arg))
                    {
                        reason = Some(arg);
                    }
                }
                Ok(reason.map_or(args, |reason| Args::from_slice(&[reason])))
            }
            Op::Ite => Ok(match self.class(round, args[0])? {
                Term::TRUE => Args::from_slice(&args[..2]),
                Term::FALSE => Args::from_slice(&[args[0], args[2]]),
                _ => args,
            }),
            Op::Opaque(_) => Ok(Args::new()),
            Op::Not | Op::Eq | Op::Le => Ok(args),
            _ => {
                if self.shapes.insert((op, args.iter().map(|&arg| round.ledger.normal_form(arg)).collect())) {
                    let class = self.class(round, term)?;
                    self.terms.push(term);
                    self.by_operator.entry(op).or_default().push(term);
                    self.by_class.entry((op, class)).or_default().push(term);
                }
                Ok(args)
            }
        }
    }
}
