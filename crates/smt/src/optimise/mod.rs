//! Optimisation: from some model of the premises to a best one.
//!
//! Every objective becomes an integer [`cost`], which a [`descent`] lowers by asking the solver for a cheaper model.
//! A best value is claimed only when all cheaper models are refuted, and none only with a [`ray`].

mod cost;
mod descent;
mod printable;
mod ray;

use dashu_int::IBig;
use plait_term::{Sort, Term};

use crate::objective::Wish;
use crate::options::Priority;
use crate::probe::Probe;
use crate::{Bound, Optimum};
use cost::Cost;
use descent::{Least, descend, descend_sum};
pub(crate) use printable::{PRINTABLE, all_printable, printable_words};

#[derive(Default)]
pub(crate) struct Findings {
    pub optima: Vec<Optimum>,
    /// Why the model is not proven best.
    pub doubt: Option<String>,
    /// These hold in the models that are as good for the objectives.
    pub as_good: Vec<Term>,
    /// The total length of the declared strings, if it is to be least.
    pub length: Option<Term>,
}

/// Leaves the best model that it finds in the solver.
pub(crate) fn optimise(probe: &mut Probe, wishes: &[Wish], priority: Priority, shortest: bool) -> Findings {
    let costs: Vec<Cost> = objectives(wishes).iter().map(|group| Cost::new(probe.terms(), group)).collect();
    let (results, mut doubt) = match priority {
        Priority::Lexicographic => in_order(probe, &costs),
        Priority::Independent => each_alone(probe, &costs),
    };
    let as_good = probe.held.clone();
    let length = shortest.then(|| {
        let lengths = lengths(probe);
        let (total, least) = (probe.terms().add(&lengths), descend_sum(probe, &lengths));
        doubt = doubt.take().or(settle_length(probe, total, &least));
        total
    });
    let optimum = |(cost, mut least): (&Cost, Least)| {
        // The later steps may have lowered a cost that was left open.
        if let (Least::Open { ceiling, .. }, Priority::Lexicographic) = (&mut least, priority) {
            *ceiling = probe.integer(cost.term).ok();
        }
        cost.optimum(&least)
    };
    Findings { optima: costs.iter().zip(results).map(optimum).collect(), doubt, as_good, length }
}

/// Moves to a shortest model, given that none is below `floor`. Returns why it is not proven to be one.
pub(crate) fn shorten(probe: &mut Probe, total: Term, floor: IBig) -> Option<String> {
    let least = descend(probe, total, Some(floor));
    settle_length(probe, total, &least)
}

/// What is known without a model.
pub(crate) fn unknown_optima(wishes: &[Wish]) -> Vec<Optimum> {
    let unknown = |group: &Vec<&Wish>| Optimum {
        name: group[0].name.clone(),
        lower: Bound::MinusInfinity,
        upper: Bound::Infinity,
    };
    objectives(wishes).iter().map(unknown).collect()
}

/// The wishes of each objective.
fn objectives(wishes: &[Wish]) -> Vec<Vec<&Wish>> {
    let mut groups: Vec<Vec<&Wish>> = Vec::new();
    for wish in wishes {
        match groups.get_mut(wish.objective) {
            Some(group) => group.push(wish),
            None => groups.push(vec![wish]),
        }
    }
    groups
}

fn in_order(probe: &mut Probe, costs: &[Cost]) -> (Vec<Least>, Option<String>) {
    let (mut results, mut doubt) = (Vec::new(), None::<String>);
    for cost in costs {
        let least = cost.lower(probe);
        hold(probe, cost.term, &least);
        results.push(match &doubt {
            // A model that is better for an earlier objective could have any cost here.
            Some(reason) => Least::Open { floor: None, ceiling: None, reason: reason.clone() },
            None => least.clone(),
        });
        doubt = doubt.or(least.doubt());
    }
    (results, doubt)
}

/// The model is that of the first objective.
fn each_alone(probe: &mut Probe, costs: &[Cost]) -> (Vec<Least>, Option<String>) {
    let Some((first, others)) = costs.split_first() else { return (Vec::new(), None) };
    let mut results = vec![first.lower(probe)];
    let model = probe.model();
    results.extend(others.iter().map(|cost| cost.lower(probe)));
    probe.adopt(model);
    hold(probe, first.term, &results[0]);
    let doubt = results.iter().find_map(Least::doubt);
    (results, doubt)
}

/// Keeps later models from costing more.
fn hold(probe: &mut Probe, cost: Term, least: &Least) {
    if let Some(ceiling) = least.ceiling() {
        let bound = descent::at_most(probe.terms(), cost, ceiling);
        probe.held.push(bound);
    }
}

fn settle_length(probe: &mut Probe, total: Term, least: &Least) -> Option<String> {
    hold(probe, total, least);
    let strings = declared_strings(probe);
    printable::prefer(probe, &strings);
    least.doubt()
}

pub(crate) fn declared_strings(probe: &mut Probe) -> Vec<Term> {
    let mut constants = probe.constants();
    constants.retain(|&constant| probe.terms().sort(constant) == Sort::String);
    constants
}

fn lengths(probe: &mut Probe) -> Vec<Term> {
    declared_strings(probe).into_iter().map(|string| probe.terms().len(string)).collect()
}
