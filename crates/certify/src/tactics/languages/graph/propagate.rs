//! Carrying languages up from parts to wholes and down again, and noticing when a class has no word left.
//!
//! Where no string is used twice, the way up alone finds every empty language.

use plait_budget::{Ticked, deeper};
use plait_check::Term;
use plait_rules::table::certificates::PROVE_EMPTY;

use super::{Graph, Source};
use crate::lemma::Lemmas;
use crate::store::Store;
use crate::tactics::languages::facts::Fact;
use crate::tactics::languages::shapes::Shape;

impl Graph {
    pub fn forward(&mut self, store: &mut Store, lemmas: &mut Lemmas) -> Ticked<()> {
        for class in 0..self.states.len() {
            if self.states[class].constraints.len() + self.classes.lists[class].len() > 1 {
                self.pull_up(store, class, lemmas)?;
            }
        }
        Ok(())
    }

    /// Works out the language of a string that nothing else has asked for.
    pub fn pull_up_to(&mut self, store: &mut Store, string: Term, lemmas: &mut Lemmas) -> Ticked<()> {
        self.classes.class(string).map_or(Ok(()), |class| self.pull_up(store, class, lemmas))
    }

    fn pull_up(&mut self, store: &mut Store, class: usize, lemmas: &mut Lemmas) -> Ticked<()> {
        if std::mem::replace(&mut self.states[class].is_entered, true) {
            return Ok(());
        }
        for string in self.classes.lists[class].clone() {
            let shape = self.classes.shape(string);
            let mut known = Vec::new();
            for &part in shape.parts() {
                deeper(|| self.pull_up(store, self.class(part), lemmas))?;
                known.push(self.fact_about(store, part)?);
            }
            let is_idle =
                matches!(shape, Shape::Concat(_) | Shape::Substring(_)) && known.iter().all(Option::is_none);
            if is_idle || self.is_refuted {
                continue;
            }
            let parts = known
                .into_iter()
                .zip(shape.parts())
                .map(|(fact, &part)| self.facts.or_anything(store, fact, part));
            let parts = parts.collect::<Ticked<_>>()?;
            if let Some(fact) = shape.forward(store, &mut self.facts, string, parts)? {
                self.constrain(fact, Source::Parts);
            }
        }
        self.order.push(class);
        self.check(store, class, lemmas)
    }

    pub fn backward(&mut self, store: &mut Store, lemmas: &mut Lemmas) -> Ticked<()> {
        while let Some(&class) = self.order.iter().rev().nth(self.pushed_down) {
            self.pushed_down += 1;
            for string in self.classes.lists[class].clone() {
                let shape = self.classes.shape(string);
                let &[first, second] = shape.parts() else { continue };
                let Some(whole) = self.demand(store, string)? else { continue };
                let known = [self.fact_about(store, second)?, self.fact_about(store, first)?];
                for (position, (part, other)) in [(first, second), (second, first)].into_iter().enumerate() {
                    if self.literal(store, self.class(part)).is_some() {
                        continue;
                    }
                    let other = self.facts.or_anything(store, known[position], other)?;
                    if let Some(fact) = shape.backward(store, &mut self.facts, position, whole, other)? {
                        self.constrain(fact, Source::Whole);
                    }
                }
            }
        }
        for class in self.order.clone() {
            if self.states[class].constraints.iter().any(|&(_, source)| source == Source::Whole) {
                self.check(store, class, lemmas)?;
            }
        }
        Ok(())
    }

    fn check(&mut self, store: &mut Store, class: usize, lemmas: &mut Lemmas) -> Ticked<()> {
        let constraints = &self.states[class].constraints;
        if matches!(constraints[..], [] | [(_, Source::Parts)]) {
            return Ok(());
        }
        let mut core: Vec<Fact> = constraints.iter().map(|&(fact, _)| fact).collect();
        if let Some(literal) = self.literal(store, class) {
            let word = store.as_word(self.facts.string(literal)).expect("it is a literal");
            for fact in core {
                if fact != literal && !store.accepts(self.facts.language(fact), &word)? {
                    self.refute(store, &[fact, literal], lemmas)?;
                }
            }
        } else if !self.is_refuted && store.witness(&self.facts.languages(&core))?.is_none() {
            self.shrink(store, &mut core, &[])?;
            self.refute(store, &core, lemmas)?;
        }
        Ok(())
    }

    fn refute(&mut self, store: &mut Store, core: &[Fact], lemmas: &mut Lemmas) -> Ticked<()> {
        let core = self.carried(store, core, self.facts.string(core[0]))?;
        lemmas.correct(PROVE_EMPTY, self.facts.clash(store, &core, &[])?);
        self.is_refuted = true;
        Ok(())
    }
}
