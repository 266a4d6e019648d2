//! The last check as a script of its own.
//!
//! What came as text stays as it was written. A name without text is declared, and a premise without text is printed.
//! Objectives and soft constraints are left out, since no `unsat` rests on them.

use std::borrow::Cow;
use std::mem::take;

use plait_budget::Ticked;
use plait_parser::{Definition, Origin, print};
use plait_term::{Op, Term, Terms};
use rustc_hash::FxHashMap;

use crate::Solver;
use crate::transcript::{Retired, Role};

impl Solver {
    pub(crate) fn restated(&mut self) -> Ticked<String> {
        let (uses_retired, none) =
            (self.names.definitions().any(|(_, meaning)| meaning.is_revived), Retired::default());
        let retired = self.retired().filter(|_| uses_retired).unwrap_or(&none);
        let mut script = retired.text.clone() + &self.written_commands(retired);
        if self.premises().any(|premise| premise.line.is_none()) {
            script += &self.printed_premises()?;
        }
        let written = self.assumptions.iter().filter(|assumption| assumption.line.is_some());
        let written: Vec<&str> = written.filter_map(|assumption| assumption.label.as_deref()).collect();
        Ok(match written[..] {
            [] => script + "(check-sat)\n",
            _ => script + &format!("(check-sat-assuming ({}))\n", written.join(" ")),
        })
    }

    /// For `reset-assertions`, after the assertions have gone and before the names go.
    pub(crate) fn retire_commands(&mut self) {
        let have_lapsed = self.retired().is_none();
        let mut retired =
            if have_lapsed { Retired::default() } else { take(&mut self.stack.transcript.retired) };
        retired.text += &self.written_commands(&retired);
        retired.names.extend(self.names.definitions().map(|(name, _)| name.into()));
        self.stack.transcript.retract(0, false);
        self.stack.transcript.retired = retired;
    }

    /// Unless they have lapsed.
    fn retired(&self) -> Option<&Retired> {
        let retired = &self.stack.transcript.retired;
        let mut declared_anew = self.names.definitions().filter(|(_, meaning)| !meaning.is_revived);
        declared_anew.all(|(name, _)| !retired.names.contains(name)).then_some(retired)
    }

    /// To follow the text of `retired`.
    fn written_commands(&self, retired: &Retired) -> String {
        let mut script = String::new();
        let mut names = self
            .names
            .definitions()
            .enumerate()
            .filter(|(_, (name, _))| !retired.names.contains(*name))
            .peekable();
        for (entry, text) in self.stack.transcript.entries() {
            while let Some((position, (name, meaning))) = names.next_if(|(at, _)| *at < entry.names.end) {
                if position < entry.names.start || meaning.is_revived {
                    script.extend(declaration(&self.terms, name, meaning));
                }
            }
            let (before, after) = match entry.role {
                Role::Declaration => ("", "\n"),
                Role::Assertion => ("(assert ", ")\n"),
                Role::Withdrawn => ("(assert (or true ", "))\n"),
            };
            script.extend([before, &String::from_utf8_lossy(text), after]);
        }
        script.extend(names.filter_map(|(_, (name, meaning))| declaration(&self.terms, name, meaning)));
        script
    }

    fn printed_premises(&mut self) -> Ticked<String> {
        let goals = self.goals();
        let goals = self.expander.formulas(&mut self.terms, &goals)?;
        let unwritten = self.premises().zip(goals).filter(|(premise, _)| premise.line.is_none());
        let formulas: Vec<Term> = unwritten.map(|(_, formula)| formula).collect();
        let mut known = FxHashMap::default();
        for (name, Definition { origin, parameters, body, .. }) in self.names.definitions() {
            let op = self.terms.op(*body);
            let is_symbol = matches!(op, Op::Var(_) | Op::Call(_) | Op::Apply(_))
                && self.terms.args(*body) == &parameters[..];
            if let Some(name) = spelling(name, *origin).filter(|_| is_symbol) {
                known.entry(op).or_insert(name);
            }
        }
        let retired = self.stack.transcript.retired.names.iter().map(|name| &**name);
        let taken = self.names.names().chain(retired).map(String::from_utf8_lossy).map(Cow::into_owned);
        print::sequel(&mut self.terms, &formulas, known, taken.collect())
    }
}

fn declaration(terms: &Terms, name: &[u8], meaning: &Definition) -> Option<String> {
    Some(print::declaration(terms, &spelling(name, meaning.origin)?, &meaning.parameters, meaning.body))
}

/// Of a declared or defined name. One with a bar has none, so no text can have used it.
fn spelling(name: &[u8], origin: Origin) -> Option<String> {
    (matches!(origin, Origin::Declared | Origin::Defined) && !name.contains(&b'|'))
        .then(|| print::symbol(&String::from_utf8_lossy(name)).into_owned())
}
