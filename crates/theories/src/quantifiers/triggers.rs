//! The patterns by which a universal is instantiated: the user's, or else terms of its body that hold all variables.

use plait_budget::{Ticked, charge};
use plait_term::{Args, ArrayOp, Op, PeerOp, SeqOp, Sort, Term, TermSet, Terms};

use super::clause::{Clause, Mask};

/// Of each tier, and of those with several terms.
const MOST_TRIGGERS: usize = 12;
const MOST_JOINT_TRIGGERS: usize = 3;

/// Each trigger is some terms that must all be matched.
#[derive(Default)]
pub(super) struct Triggers {
    /// Those that seldom give a useless instance.
    pub first: Vec<Args>,
    /// For when the first have nothing more to give.
    pub second: Vec<Args>,
}

/// How well a term does as a pattern, from best to worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Quality {
    Function,
    /// Guards are predicates, and are often true of terms that have nothing to do with the rest.
    Predicate,
    /// A function of a sum, which must be solved for the variable.
    Offset,
    Interpreted,
}

impl Triggers {
    pub fn of(terms: &Terms, clause: &Clause) -> Ticked<Triggers> {
        // A law of the interpreted operators holds in every model, or in none.
        let is_closed = |&part: &Term| {
            !matches!(terms.op(part), Op::Call(_) | Op::Opaque(_))
                && terms.args(part).iter().all(|&arg| clause.uses(arg) != 0 || terms.is_ground(arg))
        };
        if clause.parts.iter().all(is_closed) {
            return Ok(Triggers::default());
        }
        let mut tiers = Vec::new();
        for quality in [Quality::Function, Quality::Predicate, Quality::Offset, Quality::Interpreted] {
            let candidates = candidates(terms, clause, quality);
            tiers.push((singles(terms, clause, &candidates)?, joint(clause, &candidates)));
        }
        let is_usable = |&&trigger: &&Term| {
            terms.op(trigger) == Op::Trigger
                && clause.uses(trigger) == clause.all()
                && terms.args(trigger).iter().all(|&part| !terms.args(part).is_empty())
        };
        let given: Vec<Args> =
            clause.triggers.iter().filter(is_usable).map(|&given| terms.copy_args(given)).collect();
        let heads = clause.parts.iter().filter(|&&part| is_defined(terms, clause, part, clause.body, 0));
        let heads: Vec<Args> = heads.map(|&head| Args::from_slice(&[head])).collect();
        let [functions, predicates, offsets, interpreted] = &tiers[..] else {
            unreachable!("there are four")
        };
        let choices = [
            &given,
            &heads,
            &functions.0,
            &predicates.0,
            &functions.1,
            &predicates.1,
            &offsets.0,
            &offsets.1,
            &interpreted.0,
            &interpreted.1,
        ];
        let mut first =
            choices.iter().find(|choice| !choice.is_empty()).map_or(Vec::new(), |&choice| choice.clone());
        if given.is_empty() && first.iter().any(|trigger| !is_looping(terms, clause, trigger[0])) {
            first.retain(|trigger| !is_looping(terms, clause, trigger[0]));
        }
        let mut second: Vec<Args> = Vec::new();
        for trigger in choices[1..choices.len() - 2].iter().copied().flatten() {
            if second.len() < MOST_TRIGGERS && !first.contains(trigger) && !second.contains(trigger) {
                second.push(trigger.clone());
            }
        }
        Ok(Triggers { first, second })
    }
}

/// Whether patterns can give a value to each variable.
pub(super) fn can_cover(terms: &Terms, clause: &Clause) -> bool {
    let patterns = clause.triggers.iter().copied().chain(candidates(terms, clause, Quality::Interpreted));
    patterns.fold(0, |covered, pattern| covered | clause.uses(pattern)) == clause.all()
}

/// Whether the operator's value depends on the model, beyond its arguments.
pub(super) fn is_uninterpreted(op: Op) -> bool {
    matches!(
        op,
        Op::Call(_)
            | Op::Array(ArrayOp::Select)
            | Op::Seq(SeqOp::Nth)
            | Op::Peer(PeerOp::CharAt)
            | Op::Field(_)
    )
}

/// The terms that are patterns of at least this quality.
fn candidates(terms: &Terms, clause: &Clause, least: Quality) -> Vec<Term> {
    let (mut found, mut unusable, mut with_sums) = (Vec::new(), TermSet::default(), TermSet::default());
    for &part in &clause.parts {
        let (op, args) = (terms.op(part), terms.args(part));
        let is_logical = matches!(op, Op::Not | Op::And | Op::Or | Op::Ite | Op::Eq | Op::Le | Op::Trigger);
        if is_logical || clause.is_inner(part) || args.iter().any(|arg| unusable.contains(arg)) {
            unusable.insert(part);
            continue;
        }
        let is_sum = matches!(op, Op::Add | Op::Mul | Op::Div | Op::Mod);
        if is_sum || args.iter().any(|arg| with_sums.contains(arg)) {
            with_sums.insert(part);
        }
        let quality = match () {
            _ if is_sum || args.is_empty() => continue,
            _ if !is_uninterpreted(op) => Quality::Interpreted,
            _ if with_sums.contains(&part) => Quality::Offset,
            _ if terms.sort(part) == Sort::Bool => Quality::Predicate,
            _ => Quality::Function,
        };
        found.extend((quality <= least).then_some(part));
    }
    found
}

/// The smallest candidates that hold all variables.
fn singles(terms: &Terms, clause: &Clause, candidates: &[Term]) -> Ticked<Vec<Args>> {
    let candidates: TermSet = candidates.iter().copied().collect();
    let (mut found, mut covered) = (Vec::new(), TermSet::default());
    charge(clause.parts.len())?;
    for &part in clause.parts.iter().filter(|&&part| clause.uses(part) == clause.all()) {
        if terms.args(part).iter().any(|arg| covered.contains(arg)) {
            covered.insert(part);
        } else if candidates.contains(&part) && found.len() < MOST_TRIGGERS {
            covered.insert(part);
            found.push(Args::from_slice(&[part]));
        }
    }
    Ok(found)
}

/// Candidates that hold all variables together, chosen greedily from each of the first few.
fn joint(clause: &Clause, candidates: &[Term]) -> Vec<Args> {
    let mut partial: Vec<Term> =
        candidates.iter().copied().filter(|&term| clause.uses(term) != clause.all()).collect();
    partial.sort_by_key(|&term| clause.uses(term).count_zeros());
    let mut found: Vec<Args> = Vec::new();
    for &start in partial.iter().take(MOST_JOINT_TRIGGERS) {
        let (mut trigger, mut covered): (Args, Mask) = (Args::from_slice(&[start]), clause.uses(start));
        for &next in &partial {
            if clause.uses(next) & !covered != 0 {
                covered |= clause.uses(next);
                trigger.push(next);
            }
        }
        if covered == clause.all()
            && !found.iter().any(|known| trigger.iter().all(|part| known.contains(part)))
        {
            found.push(trigger);
        }
    }
    found
}

/// Whether the formula says, perhaps by cases, what a function is at the variables.
fn is_defined(terms: &Terms, clause: &Clause, head: Term, formula: Term, depth: usize) -> bool {
    const MOST_CASES: usize = 10;
    let is_head = is_uninterpreted(terms.op(head))
        && clause.uses(head) == clause.all()
        && terms.args(head).iter().all(|&arg| terms.is_var(arg) || clause.uses(arg) == 0);
    let is_case = |case: Term| depth < MOST_CASES && is_defined(terms, clause, head, case, depth + 1);
    is_head
        && match (terms.op(formula), terms.args(formula)) {
            (Op::Eq, sides) => sides
                .iter()
                .any(|&side| side == head || terms.matching(side, Op::Eq) == Some([Term::TRUE, head])),
            (Op::Ite, &[_, then, otherwise]) => is_case(then) && is_case(otherwise),
            _ => terms.unsigned(formula).0 == head,
        }
}

/// Whether each instance would hold a new, larger term that matches the pattern again.
fn is_looping(terms: &Terms, clause: &Clause, pattern: Term) -> bool {
    clause.parts.iter().filter(|&&other| terms.op(other) == terms.op(pattern)).any(|&other| {
        let pairs =
            || terms.args(pattern).iter().zip(terms.args(other)).filter(|(small, large)| small != large);
        pairs().all(|(&small, _)| clause.position(small).is_some())
            && pairs().any(|(&small, &large)| clause.mentions(large, small))
    })
}
