//! Reading transducers written with `define-fun-rec` and `define-funs-rec`.
//!
//! Each function is a state, and its body a disjunction of clauses. A clause is a conjunction of guards on the
//! heads of the two tracks, at most one call on the tracks or their tails, and exclusions that give priority to
//! other clauses: `(not (exists ((z String)) (state x z)))`.

use plait_expand::transducer::{self, Clause, Fault};
use plait_term::{Sort, Term, Terms};

use crate::elaborate::Elaborator;
use crate::environment::{Definition, Environment, Origin};
use crate::error::Error;
use crate::sexp::Sexp;

const INPUT: usize = 0;
const OUTPUT: usize = 1;

/// Takes the name, parameters and result sort of each state, with its body. Gives the first as a predicate.
pub(crate) fn define_transducer(
    terms: &mut Terms,
    environment: &mut Environment,
    functions: &[([Sexp; 3], Sexp)],
) -> Result<Definition, Error> {
    let names = functions.iter().map(|([name, ..], _)| name.symbol()).collect::<Result<Vec<_>, _>>()?;
    let (mut sources, mut states) = (Vec::new(), Vec::new());
    for &(header, body) in functions {
        let tracks = track_names(terms, environment, header)?;
        let mut reader = StateReader { terms, environment, names: &names, parameters: header[1], tracks };
        let clauses = operands(body, "or");
        states.push(clauses.iter().map(|&clause| reader.clause(clause)).collect::<Result<Vec<_>, _>>()?);
        sources.push(clauses);
    }
    let [name, ..] = functions[0].0;
    let tracks = ["x", "y"].map(|track| terms.variable(track, Sort::String));
    let body = transducer::formula(terms, &name.text(), &states, tracks).map_err(|fault| match fault {
        Fault::Clause(state, clause, reason) => sources[state][clause].error(reason),
        Fault::Stopped(stop) => name.error(stop.to_string()).unsupported(),
    })?;
    Ok(Definition::new(Origin::Defined, tracks.to_vec(), body))
}

fn track_names<'a>(
    terms: &mut Terms,
    environment: &mut Environment,
    [_, parameters, result]: [Sexp<'a>; 3],
) -> Result<[&'a [u8]; 2], Error> {
    const FORM: &str = "((x String) (y String)) Bool, the signature of a transducer's state";
    let [input, output] = parameters.exactly(FORM)?;
    let ([input, input_sort], [output, output_sort]) = (input.exactly(FORM)?, output.exactly(FORM)?);
    for (sort, expected) in [(input_sort, Sort::String), (output_sort, Sort::String), (result, Sort::Bool)] {
        if environment.sorts.resolve(&mut terms.sorts, sort).ok() != Some(expected) {
            return Err(sort.error(format!("expected {FORM}")));
        }
    }
    if input.symbol()? == output.symbol()? {
        return Err(output.error("the two tracks need different names"));
    }
    Ok([input.content(), output.content()])
}

/// The operands of nested applications of `connective`, from left to right.
fn operands<'a>(sexp: Sexp<'a>, connective: &str) -> Vec<Sexp<'a>> {
    let (mut pending, mut found) = (vec![sexp], Vec::new());
    while let Some(sexp) = pending.pop() {
        if sexp.items().next().is_some_and(|head| head.is_word(connective)) {
            pending.extend(sexp.items().skip(1));
        } else {
            found.push(sexp);
        }
    }
    found.reverse();
    found
}

/// The arguments of an application of `function` to `N` of them.
fn arguments<'a, const N: usize>(sexp: Sexp<'a>, function: &str) -> Option<[Sexp<'a>; N]> {
    let mut items = sexp.items();
    items.next().filter(|head| head.is_word(function))?;
    items.collect::<Vec<_>>().try_into().ok()
}

struct StateReader<'a, 'e> {
    terms: &'e mut Terms,
    environment: &'e mut Environment,
    /// Of all states.
    names: &'e [&'a [u8]],
    parameters: Sexp<'a>,
    tracks: [&'a [u8]; 2],
}

impl<'a> StateReader<'a, '_> {
    fn clause(&mut self, source: Sexp<'a>) -> Result<Clause, Error> {
        let (mut guards, mut unless, mut target, mut consumed) = (Vec::new(), Vec::new(), None, [false; 2]);
        for conjunct in operands(source, "and") {
            if let Some(state) = self.called_state(conjunct) {
                let [_, input, output] = conjunct.exactly("a state applied to the two tracks")?;
                if target.replace(state).is_some() {
                    return Err(conjunct.error("a clause of a transducer has at most one call"));
                }
                consumed = [self.consumes(input, INPUT)?, self.consumes(output, OUTPUT)?];
            } else if let Some(state) = self.excluded_state(conjunct) {
                unless.push(state);
            } else if conjunct.descendants().any(|inner| self.called_state(inner).is_some()) {
                return Err(conjunct.error("a call must be a conjunct of its clause, or have the form (not (exists ((z String)) (state x z)))"));
            } else {
                guards.push(conjunct);
            }
        }
        let mut elaborator = Elaborator::new(self.terms, self.environment);
        let tracks = elaborator.bind_parameters(self.parameters)?;
        let guards = guards.into_iter().map(|guard| elaborator.elaborate(guard, Some(Sort::Bool)));
        let guards: Vec<Term> = guards.collect::<Result<_, _>>()?;
        let guard = self.terms.and(&guards);
        Ok(Clause { guard, tracks: [tracks[INPUT], tracks[OUTPUT]], consumed, target, unless })
    }

    fn called_state(&self, sexp: Sexp) -> Option<usize> {
        let name = sexp.items().next()?.as_symbol()?;
        self.names.iter().position(|&state| state == name)
    }

    fn excluded_state(&self, sexp: Sexp) -> Option<usize> {
        let [quantified] = arguments(sexp, "not")?;
        let [variables, call] = arguments(quantified, "exists")?;
        let [variable] = variables.exactly("").ok()?;
        let ([bound, sort], [_, input, output]) = (variable.exactly("").ok()?, call.exactly("").ok()?);
        let (bound, input, output) = (bound.as_symbol()?, input.as_symbol()?, output.as_symbol()?);
        let fits = sort.is_word("String") && input == self.tracks[INPUT] && output == bound && input != bound;
        self.called_state(call).filter(|_| fits)
    }

    fn consumes(&self, argument: Sexp, track: usize) -> Result<bool, Error> {
        let tail_of = arguments(argument, "str.tail").map(|[inner]| inner);
        if tail_of.unwrap_or(argument).as_symbol() == Some(self.tracks[track]) {
            return Ok(tail_of.is_some());
        }
        let name = String::from_utf8_lossy(self.tracks[track]);
        Err(argument.error(format!("expected {name} or (str.tail {name})")))
    }
}
