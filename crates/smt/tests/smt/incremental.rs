use plait_smt::Solver;

const VARIABLES: usize = 12;

/// A clause over nearby variables, so that repairs have a neighbourhood to work in.
fn random_assertion(random: &mut fastrand::Rng) -> String {
    let centre = random.usize(..VARIABLES);
    let mut literal = || {
        let [a, b] = [(); 2].map(|()| (centre + random.usize(..2)) % VARIABLES);
        let atom = match random.u8(..4) {
            0 => format!("(< n{a} n{b})"),
            1 => format!("(= n{a} (str.len s{b}))"),
            2 => format!("(= s{a} \"{}\")", "a".repeat(random.usize(..3))),
            _ => format!("(= (f n{a}) {})", random.u8(..2)),
        };
        if random.bool() { atom } else { format!("(not {atom})") }
    };
    let clause = [literal(), literal()];
    format!("(assert (or {}))", clause[..random.usize(1..=2)].join(" "))
}

#[test]
fn a_session_answers_as_fresh_solvers_do() {
    let declare = |i| format!("(declare-const n{i} Int) (declare-const s{i} String)");
    let declarations = (0..VARIABLES).map(declare).collect::<String>() + "(declare-fun f (Int) Int)";
    let mut random = fastrand::Rng::with_seed(4);
    let mut session = Solver::default();
    session.execute(&declarations);
    let (mut scopes, mut refuted) = (Vec::new(), 0);
    for _ in 0..300 {
        scopes.push(random_assertion(&mut random));
        let answer = session.execute(&format!("(push) {} (check-sat)", scopes[scopes.len() - 1]));
        let script = format!("{declarations} {} (check-sat)", scopes.concat());
        assert_eq!(answer, Solver::default().execute(&script), "{script}");
        if answer == "unsat\n" {
            let closed = random.usize(1..=scopes.len().min(12));
            scopes.truncate(scopes.len() - closed);
            session.execute(&format!("(pop {closed})"));
            refuted += 1;
        }
    }
    assert!(refuted > 10);
}

#[test]
fn a_model_that_still_holds_is_reused() {
    let mut solver = Solver::default();
    solver.execute("(declare-const x String) (assert (str.contains x \"key=\")) (check-sat)");
    assert_eq!(solver.execute("(assert (> (str.len x) 2)) (check-sat)"), "sat\n");
    assert_eq!(solver.statistics().winner(), "reuse");
}
