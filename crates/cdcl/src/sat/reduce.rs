//! Deleting the less useful half of the learnt clauses, by glue (Audemard and Simon, IJCAI 2009).

use super::Sat;

/// Clauses of at most this glue stay for ever.
const PERMANENT_GLUE: u32 = 3;
const LEARNT_PER_REDUCTION: usize = 2000;

impl Sat {
    /// Call only at level 0 with nothing left to propagate, where no reason is ever read again.
    pub fn reduce_if_due(&mut self) {
        if self.learnt_since_reduction < LEARNT_PER_REDUCTION {
            return;
        }
        self.learnt_since_reduction = 0;
        let (mut deletable, mut kept): (Vec<_>, Vec<_>) =
            self.clauses.drain(..).partition(|clause| clause.glue > Some(PERMANENT_GLUE));
        deletable.sort_by_key(|clause| (clause.glue, std::cmp::Reverse(clause.lits.start)));
        deletable.truncate(deletable.len() / 2);
        kept.append(&mut deletable);
        self.watches.iter_mut().for_each(|watches| watches.retain(|watch| watch.clause.len == 0));
        let pool = std::mem::take(&mut self.pool);
        for clause in kept {
            let lits = &pool[clause.lits.range()];
            if !lits.iter().any(|&lit| self.is_true(lit)) {
                let open: Vec<_> = lits.iter().copied().filter(|&lit| self.value(lit).is_none()).collect();
                self.attach(&open, clause.glue);
            }
        }
    }
}
