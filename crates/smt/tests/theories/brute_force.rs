//! Random formulas from a grammar, decided both by the solver and by evaluating them at every assignment.

use plait_smt::{Answer, Solver};

/// A variable, its sort, and the values that brute force tries.
pub type Variable<'a> = (&'a str, &'a str, &'a [&'a str]);

pub struct Problem<'a> {
    /// Declarations and definitions that do not mention the variables.
    pub prelude: &'a str,
    pub variables: &'a [Variable<'a>],
    /// For each capital letter, what `$` and that letter may become. The first choice has no `$`, unless it leads
    /// to others that have none. A formula is `$B`, which also becomes the connectives.
    pub grammar: &'a [(char, &'a [&'a str])],
    /// Whether every satisfiable formula has a model among the listed values.
    pub is_exhaustive: bool,
}

impl Problem<'_> {
    /// Fails on a wrong answer, on `unknown`, or if nearly all the answers are the same.
    pub fn check(&self, formulas: u64) {
        let declare = |(name, sort, _): &Variable| format!("(declare-const {name} {sort})");
        let (mut solver, mut evaluator) = (Solver::default(), Solver::default());
        let declarations: String = self.variables.iter().map(declare).collect();
        assert_eq!(solver.execute(&format!("{}{declarations}", self.prelude)), "");
        solver.set_resource_limit(Some(20_000_000));
        let mut satisfiable = 0;
        for seed in 0..formulas {
            let mut random = fastrand::Rng::with_seed(seed);
            let formula = self.expand("(and $B $B $B)", 3, &mut random);
            assert_eq!(solver.execute(&format!("(push)(assert {formula})")), "", "{formula}");
            let has_model = self.has_model(&mut evaluator, &formula);
            match solver.check() {
                Answer::Sat => assert!(has_model || !self.is_exhaustive, "sat: {formula}"),
                Answer::Unsat => assert!(!has_model, "unsat: {formula}"),
                Answer::Unknown(reason) => panic!("{reason}: {formula}"),
            }
            assert_eq!(solver.statistics().bugs(), [""; 0], "{formula}");
            satisfiable += u64::from(has_model);
            solver.execute("(pop)");
        }
        assert!((formulas / 10..formulas * 9 / 10).contains(&satisfiable), "{satisfiable} of {formulas}");
    }

    fn has_model(&self, evaluator: &mut Solver, formula: &str) -> bool {
        let mut calls = vec![String::new()];
        for (_, _, values) in self.variables {
            calls = calls
                .iter()
                .flat_map(|call| values.iter().map(move |value| format!("{call} {value}")))
                .collect();
        }
        let parameters: String =
            self.variables.iter().map(|(name, sort, _)| format!("({name} {sort})")).collect();
        let calls: String = calls.iter().map(|arguments| format!("(formula{arguments})")).collect();
        let script = format!(
            "(reset){}(define-fun formula ({parameters}) Bool {formula})(check-sat)(eval (or {calls}))",
            self.prelude
        );
        match evaluator.execute(&script).as_str() {
            "sat\ntrue\n" => true,
            "sat\nfalse\n" => false,
            other => panic!("{other}{formula}"),
        }
    }

    fn expand(&self, template: &str, depth: u32, random: &mut fastrand::Rng) -> String {
        let mut pieces = template.split('$');
        let mut text = pieces.next().unwrap().to_owned();
        for piece in pieces {
            let (_, choices) = self.grammar.iter().find(|(letter, _)| piece.starts_with(*letter)).unwrap();
            let leaves: Vec<&str> = choices.iter().copied().filter(|choice| !choice.contains('$')).collect();
            let choice = match (piece.starts_with('B'), depth, random.u8(..6)) {
                (true, 1.., 0 | 1) => "(not $B)",
                (true, 1.., 2) => "(or $B $B)",
                (_, 0, _) | (false, _, 0..2) if !leaves.is_empty() => leaves[random.usize(..leaves.len())],
                (_, 0, _) => choices[0],
                _ => choices[random.usize(..choices.len())],
            };
            let depth = if choice == "(not $B)" { depth } else { depth.saturating_sub(1) };
            text += &(self.expand(choice, depth, random) + &piece[1..]);
        }
        text
    }
}
