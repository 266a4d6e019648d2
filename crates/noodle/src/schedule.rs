//! Which method gets a conjunction. None of those for cyclic equations always ends, so they take turns.

use plait_budget::with_fuel;
use plait_cdcl::words::equations::InclusionGraph;
use plait_cdcl::words::search::{Context, Failure, Gap, Halt, Step, System, deepen, explore};
use plait_engine::Statistics;
use plait_term::Value;

use crate::rules::{Equations, Method};
use crate::{Noodle, graph};

/// The ticks of each method's first turn, and their growth per round.
const FIRST_TURN: u64 = 10_000;
const TURN_GROWTH: u64 = 3;
const FIRST_DEPTH: u32 = 2;

struct Contender {
    method: Method,
    /// The depth limit that has not been exhausted yet.
    limit: u32,
}

pub fn solve(
    cx: &mut Context,
    options: Noodle,
    mut root: System,
    stats: &mut Statistics,
) -> Step<Vec<Value>> {
    let mut rules = Equations { options, method: Method::Nielsen };
    root.propagate(cx, &mut rules)?;
    if InclusionGraph::of(&root)?.cyclic.is_empty() {
        return deepen(cx, &mut rules, &root);
    }
    stats.add("cyclic conjunctions", 1);
    let methods = [
        (Method::Nielsen, options.nielsen),
        (Method::Graph, options.graph),
        (Method::Stabilize, options.stabilize),
    ];
    let enabled = methods.into_iter().filter(|entry| entry.1);
    let mut contenders: Vec<Contender> =
        enabled.map(|(method, _)| Contender { method, limit: FIRST_DEPTH }).collect();
    let mut given_up = Failure { gap: Some(Gap::Unsupported("cyclic equations")), ..Failure::default() };
    let mut fuel = FIRST_TURN;
    while !contenders.is_empty() {
        let mut remaining = Vec::new();
        for mut contender in contenders {
            let share = if contender.method == Method::Stabilize { fuel / 2 } else { fuel };
            let turn = with_fuel(share, || match contender.run(cx, options, &root) {
                Err(Halt::Stopped(stop)) => Err(stop),
                result => Ok(result),
            });
            match turn? {
                None => remaining.push(contender),
                Some(Err(Halt::Failed(failure))) if failure.gap.is_some() => given_up = failure,
                Some(result) => {
                    stats.add(contender.method.statistic(), 1);
                    return result;
                }
            }
        }
        (contenders, fuel) = (remaining, fuel.saturating_mul(TURN_GROWTH));
    }
    Err(Halt::Failed(given_up))
}

impl Contender {
    fn run(&mut self, cx: &mut Context, options: Noodle, root: &System) -> Step<Vec<Value>> {
        if self.method == Method::Graph {
            return graph::solve(cx, options, root.clone());
        }
        loop {
            match explore(cx, &mut Equations { options, method: self.method }, root.clone(), self.limit) {
                Err(Halt::Failed(Failure { gap: Some(Gap::Depth), .. })) => {
                    self.limit += self.limit.div_ceil(2)
                }
                result => return result,
            }
        }
    }
}
