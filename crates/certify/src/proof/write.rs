//! The text of a certificate: the steps that the last one needs, with their details worked out.

use std::fmt::Write;

use plait_budget::{Ticked, charge};
use plait_check::Term;
use rustc_hash::FxHashMap;

use super::spell::Spelling;
use super::{Proof, Reason, StepId};
use crate::lemma::Axiom;
use crate::store::Store;

fn header(check: usize) -> String {
    format!("(plait-certificate 1 :check {check})\n")
}

/// The same certificate, for a longer script in which its check has this number.
pub fn renumbered(certificate: &str, check: usize) -> String {
    certificate.replacen(&header(0), &header(check), 1)
}

impl Proof {
    pub fn write(mut self, store: &mut Store, last: StepId) -> Ticked<String> {
        let needed = self.needed(store, last)?;
        let mentioned =
            |&id: &StepId| self.step(id).clause.iter().copied().chain(arguments(&self.step(id).reason));
        let mut text = header(0);
        let spelling = Spelling::declare(&store.terms, needed.iter().flat_map(mentioned), &mut text)?;
        let numbers: FxHashMap<StepId, usize> = needed.iter().copied().zip(1..).collect();
        for id in needed {
            let step = self.step(id);
            charge(4 + step.clause.len())?;
            _ = write!(text, "(c {} (", numbers[&id]);
            for (position, &literal) in step.clause.iter().enumerate() {
                text += if position == 0 { "" } else { " " };
                spelling.write(literal, &mut text);
            }
            text += ") ";
            text += rule(&step.reason);
            match &step.reason {
                Reason::Axiom(Axiom::Schema(name, _)) => _ = write!(text, " {name}"),
                Reason::Propagation(hints) => {
                    hints.iter().for_each(|hint| _ = write!(text, " {}", numbers[hint]))
                }
                Reason::Farkas(multipliers) => {
                    multipliers.iter().for_each(|factor| _ = write!(text, " {factor}"))
                }
                _ => {}
            }
            for argument in arguments(&step.reason) {
                text += " ";
                spelling.write(argument, &mut text);
            }
            text += ")\n";
        }
        Ok(text)
    }

    /// The steps that `last` rests on, each after its own hints.
    fn needed(&mut self, store: &mut Store, last: StepId) -> Ticked<Vec<StepId>> {
        let (mut needed, mut is_entered) = (Vec::new(), Vec::new());
        let mut open = vec![(last, false)];
        while let Some((id, is_left)) = open.pop() {
            charge(1)?;
            is_entered.resize(self.steps.len(), false);
            if is_left {
                needed.push(id);
            } else if !std::mem::replace(&mut is_entered[id.0 as usize], true) {
                self.work_out(store, id)?;
                open.push((id, true));
                if let Reason::Propagation(hints) = &self.step(id).reason {
                    open.extend(hints.iter().rev().map(|&hint| (hint, false)));
                }
            }
        }
        Ok(needed)
    }

    fn work_out(&mut self, store: &mut Store, id: StepId) -> Ticked<()> {
        let step = &mut self.steps[id.0 as usize];
        let reason = match &mut step.reason {
            Reason::Consequence(axioms) => {
                let (axioms, clause) = (std::mem::take(axioms), step.clause.clone());
                self.consequence(store, &clause, axioms)?
            }
            Reason::Arithmetic => {
                let clause = step.clause.clone();
                let found = self.arithmetic(store, &clause)?;
                if self.step(found).clause.len() == clause.len() {
                    self.steps.swap(id.0 as usize, found.0 as usize);
                    return Ok(());
                }
                Reason::Propagation(vec![found])
            }
            _ => return Ok(()),
        };
        self.steps[id.0 as usize].reason = reason;
        Ok(())
    }
}

fn rule(reason: &Reason) -> &'static str {
    match reason {
        Reason::Premise => "assume",
        Reason::And(_) => "and",
        Reason::Axiom(Axiom::Schema(..)) => "schema",
        Reason::Axiom(Axiom::Congruence(..)) => "cong",
        Reason::Axiom(Axiom::Empty(_)) => "empty",
        Reason::Axiom(Axiom::Columns(_)) => "columns",
        Reason::Axiom(Axiom::Delay(..)) => "delay",
        Reason::Propagation(_) => "rup",
        Reason::Farkas(_) => "farkas",
        Reason::Arithmetic | Reason::Consequence(_) => unreachable!("a needed step has been worked out"),
    }
}

/// The terms that a rule takes besides its clause.
fn arguments(reason: &Reason) -> impl Iterator<Item = Term> {
    let (first, rest) = match reason {
        Reason::And(gate) => (Some(*gate), &[][..]),
        Reason::Axiom(Axiom::Schema(_, args)) => (None, &args[..]),
        Reason::Axiom(Axiom::Congruence(term, others)) => (Some(*term), &others[..]),
        Reason::Axiom(Axiom::Delay(_, args)) => (None, &args[..]),
        _ => (None, &[][..]),
    };
    first.into_iter().chain(rest.iter().copied())
}
