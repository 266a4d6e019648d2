//! Compacting the term store of a solver, and all that points into it.

use crate::Solver;

impl Solver {
    /// Call it only where every live term is held by the solver, and no answer refers to the model.
    pub(crate) fn collect_garbage(&mut self) {
        if let Some(keep_regexes) = self.collector.due(&self.terms, self.recall.useful_terms()) {
            self.compact(keep_regexes);
        }
    }

    /// After a check has run out of memory, so that the next command does not.
    pub(crate) fn free_memory(&mut self) {
        self.portfolio.settle();
        self.compact(false);
        self.portfolio.release();
    }

    /// After `reset`: the next script has its own datatypes, and may mean something else by `Set`.
    pub(crate) fn forget_sorts(&mut self) {
        self.compact(true);
    }

    fn compact(&mut self, keep_regexes: bool) {
        let mut roots = Vec::new();
        self.visit_roots(|term| roots.push(*term));
        let Ok(images) = self.terms.compact(&roots, keep_regexes) else { return };
        self.visit_roots(|term| *term = images[term]);
        let is_core = |&term: &plait_term::Term| self.terms.sort(term).is_core();
        if !self.names.has_sorts() && images.values().all(is_core) {
            self.terms.forget_sorts();
        }
        self.recall.rename(&images);
        self.verdicts = Default::default();
        self.expander = Default::default();
        self.collector.note_collection(&self.terms, keep_regexes);
    }

    fn visit_roots(&mut self, mut visit: impl FnMut(&mut plait_term::Term)) {
        self.names.visit_terms(&mut visit);
        self.handles.visit_terms(&mut visit);
        self.stack.wishes.iter_mut().for_each(|wish| visit(&mut wish.term));
        self.stack.assertions.iter_mut().chain(&mut self.assumptions).for_each(|held| visit(&mut held.term));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::collect::ALLOWANCE;

    #[test]
    fn the_store_stays_bounded_over_many_rounds() {
        let mut solver = Solver::default();
        solver.execute("(declare-const x String) (assert (str.prefixof \"k\" x))");
        for round in 0..10_000 {
            let script = format!(
                "(push) (declare-const y String) (assert (= x (str.++ \"k{round}\" y)))
                 (assert (str.in_re y (re.+ (str.to_re \"{round}\")))) (check-sat) (pop)"
            );
            assert_eq!(solver.execute(&script), "sat\n");
            assert!(solver.terms.count().max(solver.terms.regexes.count()) < ALLOWANCE + 1000);
        }
    }

    #[test]
    fn it_does_so_with_other_theories() {
        let mut solver = Solver::default();
        solver.execute(
            "(declare-datatype List ((nil) (cons (head Int) (tail List)))) (declare-const list List)
             (declare-fun f (Int) Int) (declare-const x Int) (assert (> (f x) 0))",
        );
        for round in 0..1500 {
            let (formula, answer) = match round % 3 {
                0 => (format!("(and (= y x) (= (f y) (- {round})))"), "unsat\n"),
                1 => (format!("(= list (cons y (cons {round} nil)))"), "sat\n"),
                _ => (format!("(= (* x y) {round})"), "sat\n"),
            };
            let script = format!("(push) (declare-const y Int) (assert {formula}) (check-sat) (pop)");
            assert_eq!(solver.execute(&script), answer);
            assert!(solver.terms.count() < ALLOWANCE + 5000);
        }
    }
}
