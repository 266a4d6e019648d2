//! `@re.after` and `@re.before`.

use rustc_hash::FxHashSet;

use super::edges::overlapping;
use super::state::{Node, State};
use super::{Languages, check_room};
use crate::{Budget, Checked};

impl Languages {
    /// The union of the states to which some word of `head` leads from `whole`.
    pub(super) fn after(&mut self, budget: &mut Budget, head: State, whole: State) -> Checked<State> {
        if let Some(&known) = self.quotients.get(&(head, whole)) {
            return Ok(known);
        }
        let (mut reached, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![(head, whole)]);
        while let Some((head, whole)) = pending.pop() {
            self.charge(budget, 2)?;
            if whole == State::ALL && !self.is_empty(budget, head)? {
                reached = vec![State::ALL];
                break;
            }
            if self.is_final(head) {
                reached.push(whole);
            }
            let heads = self.edges(budget, head)?;
            if heads.is_empty() {
                continue;
            }
            let wholes = self.edges(budget, whole)?;
            for edge in heads.iter() {
                self.charge(budget, 1 + wholes.len())?;
                check_room(32 * seen.len())?;
                let pairs = overlapping(&wholes, edge).map(|other| (edge.target, other.target));
                pending.extend(pairs.filter(|&pair| seen.insert(pair)));
            }
        }
        let quotient = self.any_of(&reached);
        self.bytes += 32;
        self.quotients.insert((head, whole), quotient);
        Ok(quotient)
    }

    /// A state with the edges of `whole`, which is final if `whole` meets `tail`.
    pub(super) fn before(&mut self, budget: &mut Budget, whole: State, tail: State) -> Checked<State> {
        let common = self.all_of(&[whole, tail]);
        let is_final = !self.is_empty(budget, common)?;
        Ok(match whole {
            State::ALL | State::EPSILON if is_final => whole,
            State::ALL | State::EPSILON | State::NONE => State::NONE,
            _ => self.intern(Node::Before { whole, tail, is_final }),
        })
    }
}
