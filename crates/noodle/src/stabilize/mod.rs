//! Stabilization (Blahoudek et al., "Word Equations in Synergy with Regular Constraints", FM 2023, section 5).
//!
//! A *branch* is a language for each variable, and a worklist of the inclusions that may fail under them. The first
//! that does fail is refined into noodles (`noodles`), each of which is a new branch, and the inclusions that this
//! may break join the worklist (`inclusions`). Noodles lose no solution, so there is none once no branch is left.
//! A branch with an empty worklist is *min-stable*, and has a solution (`shortest`). Worklists and branches are
//! first in, first out, so that a solution is found whenever there is one (theorem 8).
//!
//! The paper knows equations and memberships only. Beside other constraints a min-stable branch is only a
//! candidate: the word layer searches it, one choice of lengths at a time, in turns with the other branches.

mod inclusions;
mod noodles;
mod shortest;

use std::collections::VecDeque;

use plait_arith::Var;
use plait_automata::Re;
use plait_budget::charge;
use plait_engine::GiveUp;
use plait_rules::table::noodle::{MIN_STABLE, NO_NOODLE, REFINE_BY_NOODLES};
use plait_rules::{Detail, log};
use plait_words::search::{Context, Failure, Halt, Inferred, Reason, System, Verbatim, deepen, explore};
use plait_words::{Basic, Token, Valuation, explain, show};
use rustc_hash::FxHashSet;

use self::inclusions::Inclusion;
use self::noodles::Noodles;
use self::shortest::Shortest;
use crate::strategy::Equations;

/// The languages that the branches may hold in all, which bounds their memory.
const MAX_LANGUAGES: usize = 1 << 24;
/// The depth limit of the first search of a candidate. It doubles with each further one.
const FIRST_DEPTH: u32 = 16;

/// Whether a system has only equations and memberships, and no length in it matters.
pub fn is_regular(system: &System) -> bool {
    system.facts().all(|(_, fact)| {
        is_inclusion(&fact.basic) && !fact.basic.string_variables().any(|var| system.is_measured(var))
    })
}

fn is_inclusion(basic: &Basic) -> bool {
    matches!(basic, Basic::Equal(..) | Basic::Member(..))
}

/// Decides a system that has been propagated.
pub fn solve(cx: &mut Context, root: &System) -> Inferred<Valuation> {
    let inclusions = inclusions::of(root)?;
    let used = root.facts().filter(|(_, fact)| is_inclusion(&fact.basic));
    let mut search = Stabilization {
        root,
        inclusions: &inclusions,
        reason: root.reason_of(used.map(|(position, _)| position)),
        shortest: Shortest::default(),
        branches: VecDeque::new(),
        seen: FxHashSet::default(),
        closed: None,
    };
    let languages = (0..root.var_count()).map(|index| root.language(Var::new(index))).collect();
    let mut solution = search.open(cx, languages, (0..inclusions.len()).collect())?;
    loop {
        if let Some(values) = solution {
            return Ok(values);
        }
        let Some(branch) = search.branches.pop_front() else { return Err(search.exhausted()) };
        solution = if branch.worklist.is_empty() {
            search.finish(cx, branch)?
        } else {
            search.refine(cx, branch)?
        };
    }
}

struct Branch {
    /// In the order of creation, for a derivation.
    number: usize,
    /// By variable.
    languages: Vec<Re>,
    /// The first inclusion does fail.
    worklist: VecDeque<usize>,
    /// The depth limit of its next search as a candidate.
    limit: u32,
}

struct Stabilization<'a> {
    root: &'a System,
    inclusions: &'a [Inclusion],
    /// Why the branches cover all solutions.
    reason: Reason,
    shortest: Shortest,
    branches: VecDeque<Branch>,
    /// Each noodle shrinks some language, so a branch that was seen before is not an ancestor, and can be left out.
    seen: FxHashSet<Vec<Re>>,
    /// The failure of all branches that have ended.
    closed: Option<Failure>,
}

type Solution = Option<Valuation>;

impl Stabilization<'_> {
    /// Drops the inclusions that hold from the front of the worklist, and queues the branch unless it is min-stable.
    fn open(
        &mut self,
        cx: &mut Context,
        languages: Vec<Re>,
        mut worklist: VecDeque<usize>,
    ) -> Inferred<Solution> {
        charge(2 + languages.len() / 4)?;
        if self.seen.len() * languages.len() > MAX_LANGUAGES {
            return Err(Halt::gap(GiveUp::CyclicEquations, self.reason.clone()));
        }
        let number = self.seen.len();
        self.seen.insert(languages.clone());
        while let Some(&next) = worklist.front()
            && self.shortest.satisfies(&mut cx.terms.regexes, &self.inclusions[next], &languages)?
        {
            worklist.pop_front();
        }
        let branch = Branch { number, languages, worklist, limit: FIRST_DEPTH };
        if branch.worklist.is_empty() {
            return self.finish(cx, branch);
        }
        self.branches.push_back(branch);
        Ok(None)
    }

    fn refine(&mut self, cx: &mut Context, branch: Branch) -> Inferred<Solution> {
        let Branch { number, languages, mut worklist, .. } = branch;
        let inclusion = &self.inclusions[worklist.pop_front().expect("the branch is not stable")];
        for &successor in &inclusion.successors {
            if !worklist.contains(&successor) {
                worklist.push_back(successor);
            }
        }
        let right = inclusion.right_language(&mut cx.terms.regexes, &languages);
        let mut noodles = Noodles::new(&mut cx.terms.regexes, &inclusion.left, right, &languages)?;
        let mut next = noodles.next(&mut cx.terms.regexes)?;
        match next {
            Some(_) => REFINE_BY_NOODLES.require()?,
            None => self.close(Halt::refuted(NO_NOODLE, Reason::default()))?,
        }
        explain!(self.root; inclusion, format!(", in branch {number}"));
        while let Some(refined) = next {
            cx.nodes += 1;
            if !self.seen.contains(&refined) {
                let shown =
                    if log::is_recording() { self.show_branch(&languages, &refined) } else { Vec::new() };
                if let Some(values) = log::in_case(|| shown, || self.open(cx, refined, worklist.clone()))? {
                    return Ok(Some(values));
                }
            }
            next = noodles.next(&mut cx.terms.regexes)?;
        }
        Ok(None)
    }

    fn show_branch(&self, before: &[Re], after: &[Re]) -> Detail {
        let changed = (0..after.len()).filter(|&index| before[index] != after[index]);
        let memberships: Vec<Detail> =
            changed.map(|index| show!(self.root; Var::new(index), " in ", after[index])).collect();
        show!(self.root; format!("branch {}: ", self.seen.len()), memberships)
    }

    /// Makes a model of a min-stable branch, or searches it as a candidate.
    fn finish(&mut self, cx: &mut Context, branch: Branch) -> Inferred<Solution> {
        let mut system = self.root.clone();
        if is_regular(&system) {
            MIN_STABLE.require()?;
            explain!(self.root; format!("branch {}", branch.number));
            let words = self.shortest.solution(&mut cx.terms.regexes, self.inclusions, &branch.languages)?;
            (0..system.fact_count()).rev().for_each(|position| _ = system.take(position));
            system.derive(words.keys().copied().collect::<Vec<_>>(), move |_, model| {
                words.iter().for_each(|(&var, word)| model.set_word(var, word.clone()));
                Ok(())
            });
            // What is left has no variable in common with the equations.
            return deepen(cx, &mut Verbatim, &system).map(Some);
        }
        for var in
            self.root.open_strings().filter(|&var| branch.languages[var.index()] != self.root.language(var))
        {
            system.member(vec![Token::Var(var)], branch.languages[var.index()], &self.reason);
        }
        match explore(cx, &mut Equations::FixedLengths, system, branch.limit) {
            Ok(values) => return Ok(Some(values)),
            Err(halt) if halt.is_depth_limit() => {
                self.branches.push_back(Branch { limit: branch.limit.saturating_mul(2), ..branch })
            }
            Err(halt) => self.close(halt)?,
        }
        Ok(None)
    }

    fn close(&mut self, halt: Halt) -> Inferred {
        let Halt::Failed(failure) = halt else { return Err(halt) };
        self.closed = Some(failure.after(self.closed.take()));
        Ok(())
    }

    fn exhausted(self) -> Halt {
        match self.closed {
            Some(Failure { reason, grounds }) => {
                Halt::Failed(Failure { reason: reason.join(&self.reason), grounds })
            }
            None => Halt::gap(GiveUp::CyclicEquations, self.reason),
        }
    }
}
