//! Why a check gave its answer.
//!
//! After `unsat`, the assertions are cut down to a core, and the core is decided again with the log on, so the
//! derivation mentions nothing else. After any other answer, the log is that of the check itself.

mod derivation;
mod graphs;
mod spelling;

use plait_budget::{Ticked, supervised};
use plait_portfolio::Decision;
use plait_rules::log::{self, Log};

use crate::recall::Recall;
use crate::{Answer, Explanation, Solver};

impl Solver {
    pub(crate) fn explain(&mut self, answer: &Answer, log: Log) -> Explanation {
        let count = self.premises().count();
        let (headline, log) = match answer {
            Answer::Sat => (format!("sat, since the model satisfies the assertions ({count})"), log),
            Answer::Unknown(reason) => (format!("unknown: {reason}"), log),
            Answer::Unsat => {
                self.explain_core().unwrap_or_else(|| ("unsat, from all the assertions".into(), log))
            }
        };
        let written = supervised(self.reading_limits(), || -> Ticked<Explanation> {
            let text = format!("{headline}{}", derivation::text(&mut self.terms, &log)?);
            Ok(Explanation { text, graphs: graphs::draw(&mut self.terms, &log)? })
        });
        written.unwrap_or_else(|stop| Explanation {
            text: format!("{headline}\nno derivation: {stop}"),
            graphs: Vec::new(),
        })
    }

    /// The assertions of a core, as text, and the log of its refutation.
    fn explain_core(&mut self) -> Option<(String, Log)> {
        let everything: Vec<usize> = (0..self.premises().count()).collect();
        let core = self.minimise(&[], everything.clone());
        let goals = self.goals_at(&core);
        let remembered = (std::mem::take(&mut self.verdicts), std::mem::take(&mut self.expander));
        let ((result, _), log) = log::recorded(|| {
            self.query(&self.limits(), |query, _| {
                let goals = query.expand(&goals)?;
                Ok((Recall::default().decide_afresh(query, &goals)?, goals))
            })
        });
        (self.verdicts, self.expander) = remembered;
        let (decision, goals) = result.ok()?;
        let mut text = format!("unsat, from {} of the {} assertions:", core.len(), everything.len());
        for (&position, goal) in core.iter().zip(goals).take(derivation::MOST_LINES) {
            let place = self.premise(position).place(position);
            text += &format!("\n  {place}: {}", spelling::term(&mut self.terms, goal).ok()?);
        }
        if core.len() > derivation::MOST_LINES {
            text += &format!("\n  and {} more", core.len() - derivation::MOST_LINES);
        }
        matches!(decision, Decision::Unsat(_)).then_some((text, log))
    }
}
