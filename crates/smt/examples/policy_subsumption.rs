//! Does a new access policy allow anything that the old one did not?
//!
//! Run it with `cargo run -p plait-smt --example policy_subsumption`.

use plait_smt::{Answer, Error, Solver, Sort, Term};

/// Resources, as patterns in which `*` stands for any text. A denial overrides a permission.
struct Policy {
    allow: &'static [&'static str],
    deny: &'static [&'static str],
}

const OLD: Policy = Policy { allow: &["logs/*", "reports/*.pdf"], deny: &["*/private/*"] };
const NARROWER: Policy = Policy { allow: &["logs/2026-*.txt"], deny: &["*private*"] };
const LEAKY: Policy = Policy { allow: &["logs/*.txt"], deny: &["logs/private/*"] };

/// The formula that `resource` matches one of the patterns.
fn matches_any(solver: &mut Solver, resource: &Term, patterns: &[&str]) -> Result<Term, Error> {
    let anything = solver.apply("re.all", &[])?;
    let mut language = solver.apply("re.none", &[])?;
    for pattern in patterns {
        let mut factors = Vec::new();
        for piece in pattern.split('*') {
            let text = solver.string(piece)?;
            factors.extend([anything.clone(), solver.apply("str.to_re", &[&text])?]);
        }
        let glob = solver.apply("re.++", &factors[1..].iter().collect::<Vec<_>>())?;
        language = solver.apply("re.union", &[&language, &glob])?;
    }
    solver.apply("str.in_re", &[resource, &language])
}

fn permits(solver: &mut Solver, resource: &Term, policy: &Policy) -> Result<Term, Error> {
    let allowed = matches_any(solver, resource, policy.allow)?;
    let denied = matches_any(solver, resource, policy.deny)?;
    let not_denied = solver.apply("not", &[&denied])?;
    solver.apply("and", &[&allowed, &not_denied])
}

fn main() -> Result<(), Error> {
    let mut solver = Solver::default();
    let resource = solver.declare("resource", Sort::String)?;
    let permitted_before = permits(&mut solver, &resource, &OLD)?;
    let refused_before = solver.apply("not", &[&permitted_before])?;
    solver.assert(&refused_before)?;

    for (name, policy) in [("narrower", NARROWER), ("leaky", LEAKY)] {
        let permitted_now = permits(&mut solver, &resource, &policy)?;
        match solver.check_assuming(&[&permitted_now])? {
            Answer::Unsat => println!("{name}: allows nothing new"),
            Answer::Sat => println!("{name}: newly allows {}", solver.value(&resource)?),
            Answer::Unknown(reason) => println!("{name}: undecided ({reason})"),
        }
    }
    Ok(())
}
