//! Adds `str.rot13` to a solver and uses it in a script: `cargo run -p plait-smt --example rot13`.

use std::sync::Arc;

use plait_smt::Solver;
use plait_smt::extend::{Char, CharSet, Output, Regexes, StringFunction, Ticked, Transducer, Value, Word};

/// The halves of the Latin alphabet, and how far each moves.
const SHIFTS: [(char, char, i32); 4] = [('a', 'm', 13), ('n', 'z', -13), ('A', 'M', 13), ('N', 'Z', -13)];

struct Rot13;

impl StringFunction for Rot13 {
    fn name(&self) -> &str {
        "str.rot13"
    }

    fn evaluate(&self, subject: &[Char], _: &[Value], _: &mut Regexes) -> Ticked<Word> {
        let rotate = |&letter: &Char| {
            let half =
                SHIFTS.iter().find(|(first, last, _)| (*first as Char..=*last as Char).contains(&letter));
            half.map_or(letter, |&(_, _, offset)| letter.wrapping_add_signed(offset))
        };
        Ok(subject.iter().map(rotate).collect())
    }

    /// One state, named `()`, which shifts the Latin letters and copies all others.
    fn transducer(&self, _: &[Value], _: &mut Regexes) -> Ticked<Option<Arc<Transducer>>> {
        let transducer = Transducer::explore((), |(), exits| {
            for (first, last, offset) in SHIFTS {
                exits.read(first.into(), last.into(), &[Output::Shift(offset)], ());
            }
            let latin = CharSet::from_ranges(SHIFTS.map(|(first, last, _)| (first.into(), last.into())));
            exits.read_class(&latin.complement(), &[Output::COPY], ());
            exits.accept(&[]);
            Ok(())
        })?;
        Ok(Some(Arc::new(transducer)))
    }
}

const SCRIPT: &str = r#"
    (declare-const text String)
    (push)
    (assert (= (str.rot13 text) "Uryyb, jbeyq!"))
    (check-sat)
    (get-value (text))
    (pop)
    (assert (distinct (str.rot13 (str.rot13 text)) text))
    (check-sat)
"#;

fn main() -> Result<(), plait_smt::Error> {
    let mut solver = Solver::default();
    solver.register(Rot13)?;
    print!("{}", solver.execute(SCRIPT));
    Ok(())
}

#[test]
fn the_function_is_inverted_and_proved_to_be_its_own_inverse() {
    let mut solver = Solver::default();
    solver.register(Rot13).unwrap();
    assert_eq!(solver.execute(SCRIPT), "sat\n((text \"Hello, world!\"))\nunsat\n");
}
