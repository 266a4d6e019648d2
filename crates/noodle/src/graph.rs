//! The Nielsen graph: all systems that splitting can reach, each visited once, smallest first.
//!
//! Every split leads a solution to a smaller one, so the smallest solution of any node cannot lead back to a
//! node seen before. Hence if no solved node is reachable there is no solution, even though the graph has
//! cycles. The graph of a quadratic system is finite, which makes this a decision procedure there (Robson and
//! Diekert, "On Quadratic Word Equations", STACS 1999). Nodes are compared without their integer constraints,
//! so those play no part in a refutation, and are checked only on the paths that reach a solved node.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use plait_arith::Var;
use plait_budget::{Ticked, charge};
use plait_engine::GiveUp;
use plait_rules::log;
use plait_rules::table::noodle::{NIELSEN_GRAPH, NIELSEN_GRAPH_CLOSED};
use plait_words::equations::InclusionGraph;
use plait_words::search::{Context, Fact, Halt, Inference, Inferred, Split, System, explore};
use plait_words::{Basic, Token, Valuation, explain, show};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::strategy::Equations;

/// The tokens that the nodes may hold in all, which bounds the memory.
const MAX_TOKENS: usize = 2_000_000;
/// The search stops after so many solved nodes have failed on the other constraints.
const MAX_MISSES: u32 = 32;
/// The depth limit for what is left at a solved node.
const REMAINDER_DEPTH: u32 = 16;

/// What a node holds beside its tokens, in tokens for each unit of its size.
const TOKENS_PER_SIZE: usize = 8;

/// Explores one connected set of cyclic equations, and goes on with the others from its solved nodes.
pub fn solve(cx: &mut Context, mut system: System) -> Inferred<Valuation> {
    system.propagate(cx, &mut Equations::Nielsen)?;
    let cyclic = InclusionGraph::of(&system)?.cyclic;
    let size = |&position: &usize| system.fact(position).basic.strings().map(Vec::len).sum::<usize>();
    let Some(smallest) = cyclic.iter().copied().min_by_key(size) else {
        return explore(cx, &mut Equations::Nielsen, system, REMAINDER_DEPTH);
    };
    let parked = park_all_but(&mut system, smallest, &cyclic)?;
    let reason = system.reason_of(0..system.fact_count());
    NIELSEN_GRAPH.require()?;
    explain!(&system; "from ", system.facts().map(|(_, fact)| show!(&system; fact.basic)).collect::<Vec<_>>());
    cx.level += 1;
    let mut graph = Graph {
        parked,
        level: cx.level,
        seen: FxHashSet::default(),
        nodes: Vec::new(),
        queue: BinaryHeap::new(),
        tokens: 0,
        misses: 0,
    };
    let result = plait_budget::deeper(|| graph.search(cx, system));
    cx.level -= 1;
    result?.ok_or_else(|| match graph.misses {
        0 => Halt::refuted(NIELSEN_GRAPH_CLOSED, reason),
        _ => Halt::gap(GiveUp::CyclicEquations, reason),
    })
}

/// Removes and returns the facts other than the cyclic equations and memberships connected to the one at `start`.
fn park_all_but(system: &mut System, start: usize, cyclic: &[usize]) -> Ticked<Vec<Fact>> {
    let mut reached: FxHashSet<Var> = system.fact(start).basic.string_variables().collect();
    let mut outside: Vec<usize> = (0..system.fact_count()).rev().collect();
    loop {
        let before = outside.len();
        charge(before)?;
        outside.retain(|position| {
            let basic = &system.fact(*position).basic;
            let belongs = (matches!(basic, Basic::Member(..)) || cyclic.binary_search(position).is_ok())
                && basic.string_variables().any(|var| reached.contains(&var));
            if belongs {
                reached.extend(basic.string_variables());
            }
            !belongs
        });
        if outside.len() == before {
            return Ok(outside.into_iter().map(|position| system.take(position)).collect());
        }
    }
}

struct Graph {
    parked: Vec<Fact>,
    /// All choices in the graph count as one, at this level.
    level: usize,
    seen: FxHashSet<Vec<u32>>,
    nodes: Vec<Option<System>>,
    /// Nodes by size, and among equals by age.
    queue: BinaryHeap<Reverse<(usize, usize)>>,
    tokens: usize,
    /// How often a node that may have a solution was dropped.
    misses: u32,
}

impl Graph {
    fn search(&mut self, cx: &mut Context, root: System) -> Inferred<Option<Valuation>> {
        self.enqueue(root)?;
        while let Some(Reverse((_, node))) = self.queue.pop() {
            if self.tokens > MAX_TOKENS || self.misses > MAX_MISSES {
                self.misses += 1;
                break;
            }
            let mut system = self.nodes[node].take().expect("a node is queued once");
            if InclusionGraph::of(&system)?.cyclic.is_empty() {
                match self.finish(cx, system)? {
                    None => continue,
                    solution => return Ok(solution),
                }
            }
            let expanded =
                match system.next_inference(cx, &mut Equations::Graph)?.expect("an equation can be split") {
                    Inference::Split(split) => self.expand(cx, &system, split),
                    Inference::Derived(_) => {
                        cx.nodes += 1;
                        charge(system.size())?;
                        self.visit(cx, system)
                    }
                };
            self.absorb(expanded)?;
        }
        Ok(None)
    }

    fn expand(&mut self, cx: &mut Context, system: &System, mut split: Split) -> Inferred {
        let choice = split.reason.with_choice(self.level);
        for index in 0..split.open()? {
            cx.nodes += 1;
            charge(system.size())?;
            let mut child = system.clone();
            let case = split.cases.case(index, cx, &mut child)?;
            let shown = if log::is_recording() { show!(&child; case) } else { Vec::new() };
            let visited = log::in_case(
                || shown,
                || child.assume(cx, case, &choice).and_then(|()| self.visit(cx, child)),
            );
            self.absorb(visited)?;
        }
        Ok(())
    }

    fn visit(&mut self, cx: &mut Context, mut system: System) -> Inferred {
        system.propagate(cx, &mut Equations::Graph)?;
        Ok(self.enqueue(system)?)
    }

    /// A node that has failed ends nothing but itself.
    fn absorb(&mut self, result: Inferred) -> Ticked<()> {
        match result {
            Err(Halt::Stopped(stop)) => return Err(stop),
            Err(halt) if !halt.is_refutation() => self.misses += 1,
            _ => {}
        }
        Ok(())
    }

    fn enqueue(&mut self, system: System) -> Ticked<()> {
        let key = canonical_form(&system);
        let size = key.len();
        charge(4 + size / 2)?;
        if self.seen.insert(key) {
            self.tokens += size + TOKENS_PER_SIZE * system.size();
            self.queue.push(Reverse((size, self.nodes.len())));
            self.nodes.push(Some(system));
        }
        Ok(())
    }

    /// Solves a chain-free node together with all that was parked.
    fn finish(&mut self, cx: &mut Context, mut node: System) -> Inferred<Option<Valuation>> {
        let mut whole = node.clone();
        self.parked.iter().for_each(|fact| whole.add_fact(fact.clone()));
        match solve(cx, whole) {
            Ok(values) => return Ok(Some(values)),
            Err(Halt::Failed(mut failure)) => {
                if !failure.reason.take_choice(self.level) {
                    return Err(Halt::Failed(failure));
                }
            }
            Err(stopped) => return Err(stopped),
        }
        node.forget_arithmetic();
        match explore(cx, &mut Equations::Nielsen, node, REMAINDER_DEPTH) {
            Err(halt) if halt.is_refutation() => {}
            Err(Halt::Stopped(stop)) => return Err(stop.into()),
            _ => self.misses += 1,
        }
        Ok(None)
    }
}

/// The facts and languages of a node, up to the names of its variables and, mostly, the order of its facts.
fn canonical_form(system: &System) -> Vec<u32> {
    const SEPARATOR: u32 = u32::MAX;
    const FIRST_VARIABLE: u32 = 1 << 20;
    let mut facts: Vec<&Basic> = system.facts().map(|(_, fact)| &fact.basic).collect();
    facts.sort_by_cached_key(|basic| {
        basic.strings().flatten().map(|token| token.as_letter()).collect::<Vec<_>>()
    });
    let (mut form, mut names) = (Vec::new(), FxHashMap::default());
    for basic in facts {
        form.push(if let Basic::Member(_, language) = basic { language.index() as u32 } else { SEPARATOR });
        for string in basic.strings() {
            for &token in string {
                let next = FIRST_VARIABLE + names.len() as u32;
                form.push(token.as_letter().unwrap_or_else(|| *names.entry(token).or_insert(next)));
                if let (Token::Var(var), true) = (token, form.last() == Some(&next)) {
                    form.push(system.language(var).index() as u32);
                }
            }
            form.push(SEPARATOR);
        }
    }
    form
}
