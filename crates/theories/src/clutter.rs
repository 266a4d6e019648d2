//! When the refinement loop does better to start afresh.
//!
//! The theories cannot take back what they have made for goals that are gone. It is harmless, but takes its share of
//! every later round. Starting afresh costs the lemmas and the oracle's search. So clutter stays until it has cost
//! about as much, or outweighs all else. A size is a count of reduced terms and lemmas.

/// The least that starting afresh is taken to cost, in ticks for each goal and each unit of size.
const LEAST_RATE: u64 = 400;
/// The size by which clutter may exceed all else.
const ALLOWANCE: usize = 1000;

#[derive(Default)]
pub(crate) struct Clutter {
    /// For each goal, the size of what was there for the goals before it. A lemma counts for the newest goal.
    marks: Vec<usize>,
    size: usize,
    /// The work that it has added to earlier checks.
    waste: u64,
    /// Like `LEAST_RATE`, by the first check.
    rate: Option<u64>,
}

impl Clutter {
    /// `total` is the size of all there is, here and below.
    pub fn push_goal(&mut self, total: usize) {
        self.marks.push(total - self.size);
    }

    pub fn keep_goals(&mut self, count: usize, total: usize) {
        self.size = self.marks.get(count).map_or(self.size, |useful| total - useful);
        self.marks.truncate(count);
    }

    pub fn is_empty(&self) -> bool {
        self.size == 0
    }

    pub fn note_check(&mut self, work: u64, total: usize) {
        self.waste = self.waste.saturating_add(self.share(work, total));
        self.rate.get_or_insert(2 * work / self.whole(total));
    }

    /// `work` is what the current check has taken so far.
    pub fn is_too_costly(&self, work: u64, total: usize) -> bool {
        let useful = self.whole(total) - self.size as u64;
        let price = useful.saturating_mul(self.rate.unwrap_or(0).max(LEAST_RATE));
        self.size as u64 > useful + ALLOWANCE as u64
            || !self.is_empty() && self.waste.saturating_add(self.share(work, total)) > price
    }

    fn share(&self, work: u64, total: usize) -> u64 {
        work.saturating_mul(self.size as u64) / self.whole(total)
    }

    fn whole(&self, total: usize) -> u64 {
        (1 + total + self.marks.len()) as u64
    }
}
