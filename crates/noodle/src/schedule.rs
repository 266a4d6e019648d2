//! Which method gets a conjunction. None of those for cyclic equations always ends, so they take turns.

use plait_budget::{Ticked, with_fuel};
use plait_engine::{GiveUp, Statistics};
use plait_rules::log;
use plait_rules::table::noodle::{NIELSEN_GRAPH, REFINE_SIDE, UNARY_GUESS};
use plait_rules::table::words::NIELSEN;
use plait_words::Valuation;
use plait_words::equations::InclusionGraph;
use plait_words::search::{Context, Halt, Inferred, Reason, System, Verbatim, explore};

use crate::settings::Settings;
use crate::strategy::Equations;
use crate::{graph, length_equations, stabilize, unary};

/// The ticks of each method's first turn, and their growth per round.
const FIRST_TURN: u64 = 10_000;
const TURN_GROWTH: u64 = 3;
/// Refinement is seldom the first to decide, so its turns are shorter by this factor.
const REFINEMENT_HANDICAP: u64 = 2;
/// The first depth limit. Each further one is half as large again.
const FIRST_DEPTH: u32 = 2;
/// Cuts by arithmetic may enable each other; they are repeated at most this often.
const CUT_ROUNDS: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Method {
    Split(Equations),
    Graph,
    /// Splitting, after guessing that one letter is enough.
    Unary,
    Stabilize,
}

struct Contender {
    method: Method,
    /// The depth limit that has not been exhausted yet.
    limit: u32,
}

pub fn solve(
    cx: &mut Context,
    settings: Settings,
    mut root: System,
    stats: &mut Statistics,
) -> Inferred<Valuation> {
    if settings.follows_paper
        && settings.stabilize
        && let Some(plain) = within_paper(cx, &root)?
    {
        let is_cyclic = classify(&plain, stats)?;
        let result = stabilize::solve(cx, &plain);
        if is_cyclic && is_decided(&result) {
            stats.add(Method::Stabilize.statistic(), 1);
        }
        return result;
    }
    let mut strategy = if settings.follows_paper { Equations::FixedLengths } else { Equations::Nielsen };
    root.propagate(cx, &mut strategy)?;
    let is_cyclic = classify(&root, stats)?;
    let methods = if is_cyclic { Method::for_cycles(settings) } else { vec![Method::Split(strategy)] };
    let mut contenders: Vec<_> =
        methods.into_iter().map(|method| Contender { method, limit: FIRST_DEPTH }).collect();
    let mut given_up = Halt::gap(GiveUp::CyclicEquations, Reason::default());
    let mut fuel = FIRST_TURN;
    while !contenders.is_empty() {
        let is_alone = contenders.len() == 1 && fuel > FIRST_TURN;
        for mut contender in std::mem::take(&mut contenders) {
            let start = log::mark();
            match contender.take_turn(cx, &root, if is_alone { u64::MAX } else { fuel })? {
                None => contenders.push(contender),
                Some(result) if is_decided(&result) => {
                    if is_cyclic {
                        stats.add(contender.method.statistic(), 1);
                    }
                    return result;
                }
                Some(gap) => given_up = gap.expect_err("a model decides"),
            }
            log::abandon(start, log::mark());
        }
        // Easy conjunctions never pay for the elimination behind these cuts.
        for _ in (0..CUT_ROUNDS).take_while(|_| fuel == FIRST_TURN) {
            if !length_equations::cut(cx, &mut root)? {
                break;
            }
            root.propagate(cx, &mut strategy)?;
        }
        fuel = fuel.saturating_mul(TURN_GROWTH);
    }
    Err(given_up)
}

/// The root with its equations as they were written, if it has some, and nothing beside them but memberships.
fn within_paper(cx: &mut Context, root: &System) -> Inferred<Option<System>> {
    let (mut plain, start) = (root.clone(), log::mark());
    plain.propagate(cx, &mut Verbatim)?;
    if plain.equations().next().is_some() && stabilize::is_regular(&plain) {
        return Ok(Some(plain));
    }
    log::abandon(start, log::mark());
    Ok(None)
}

/// Counts the root as cyclic or chain-free, and tells whether it is cyclic.
fn classify(root: &System, stats: &mut Statistics) -> Inferred<bool> {
    let is_cyclic = !InclusionGraph::of(root)?.cyclic.is_empty();
    stats.add(if is_cyclic { "cyclic conjunctions" } else { "chain-free conjunctions" }, 1);
    Ok(is_cyclic)
}

fn is_decided(result: &Inferred<Valuation>) -> bool {
    result.as_ref().err().is_none_or(Halt::is_refutation)
}

impl Method {
    fn for_cycles(settings: Settings) -> Vec<Method> {
        let all = [
            (Method::Split(Equations::Nielsen), settings.nielsen && NIELSEN.is_on()),
            (Method::Graph, settings.graph && NIELSEN.is_on() && NIELSEN_GRAPH.is_on()),
            (Method::Unary, settings.unary && UNARY_GUESS.is_on()),
            (
                Method::Split(Equations::Refining),
                settings.stabilize && !settings.follows_paper && REFINE_SIDE.is_on(),
            ),
            (Method::Stabilize, settings.stabilize && settings.follows_paper),
        ];
        all.into_iter().filter_map(|(method, is_on)| is_on.then_some(method)).collect()
    }

    fn statistic(self) -> &'static str {
        match self {
            Method::Split(Equations::Refining) | Method::Stabilize => "decided by stabilization",
            Method::Split(_) => "decided by splitting",
            Method::Graph => "decided by the Nielsen graph",
            Method::Unary => "decided over one letter",
        }
    }
}

impl Contender {
    /// `None` if the turn ended first.
    fn take_turn(
        &mut self,
        cx: &mut Context,
        root: &System,
        fuel: u64,
    ) -> Ticked<Option<Inferred<Valuation>>> {
        let share =
            if self.method == Method::Split(Equations::Refining) { fuel / REFINEMENT_HANDICAP } else { fuel };
        with_fuel(share, || match self.run(cx, root) {
            Err(Halt::Stopped(stop)) => Err(stop),
            result => Ok(result),
        })
    }

    fn run(&mut self, cx: &mut Context, root: &System) -> Inferred<Valuation> {
        match self.method {
            Method::Split(strategy) => self.deepen(cx, strategy, root),
            Method::Graph => graph::solve(cx, root.clone()),
            Method::Unary => {
                let guess = unary::guess(cx, root)?;
                self.deepen(cx, Equations::Nielsen, &guess).map_err(unary::disclaim)
            }
            Method::Stabilize => stabilize::solve(cx, root),
        }
    }

    fn deepen(&mut self, cx: &mut Context, mut strategy: Equations, root: &System) -> Inferred<Valuation> {
        loop {
            match explore(cx, &mut strategy, root.clone(), self.limit) {
                Err(halt) if halt.is_depth_limit() => {
                    self.limit = self.limit.saturating_add(self.limit.div_ceil(2))
                }
                result => return result,
            }
        }
    }
}
