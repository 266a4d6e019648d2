//! Transducers written with `define-fun-rec` and `define-funs-rec`, after Appendix B of the OSTRICH2 paper.
//!
//! Each function is a state, and its body a disjunction of clauses. A clause is a conjunction of guards on the
//! heads of the two tracks, at most one call on the tracks or their tails, and exclusions that give priority to
//! other clauses: `(not (exists ((z String)) (state x z)))`.

use plait_automata::{Char, CharSet};
use plait_budget::Stop;
use plait_ecma::relation::{Clause, Head, compile};
use plait_term::{Sort, Term, Terms};

use super::guard::{self, DIFFERENCE, END, INPUT, OUTPUT, Obstacle, Region};
use super::relation;
use crate::elaborate::Elaborator;
use crate::{Definition, Environment, Error, Origin, Sexp};

/// Takes the name, parameters and result sort of each state, with its body. Gives the first as a predicate.
pub(crate) fn define_transducer(
    terms: &mut Terms,
    environment: &mut Environment,
    functions: &[([Sexp; 3], Sexp)],
) -> Result<Definition, Error> {
    let names = functions.iter().map(|([name, ..], _)| name.symbol()).collect::<Result<Vec<_>, _>>()?;
    let mut states = Vec::new();
    for &(header, body) in functions {
        let tracks = track_names(environment, header)?;
        states.push(
            StateReader { terms, environment, names: &names, parameters: header[1], tracks }.read(body)?,
        );
    }
    let [name, ..] = functions[0].0;
    let stopped = |stop: Stop| name.error(stop.to_string()).unsupported();
    let tracks = ["x", "y"].map(|track| terms.variable(track, Sort::String));
    let body = relation::formula(terms, &name.text(), compile(&states).map_err(stopped)?, tracks)
        .map_err(stopped)?;
    environment.extensions.has_transducers = true;
    Ok(Definition { origin: Origin::Defined, parameters: tracks.to_vec(), body })
}

fn track_names<'a>(
    environment: &Environment,
    [_, parameters, result]: [Sexp<'a>; 3],
) -> Result<[&'a [u8]; 2], Error> {
    const FORM: &str = "((x String) (y String)) Bool, the signature of a transducer's state";
    let [input, output] = parameters.exactly(FORM)?;
    let ([input, input_sort], [output, output_sort]) = (input.exactly(FORM)?, output.exactly(FORM)?);
    for (sort, expected) in [(input_sort, Sort::String), (output_sort, Sort::String), (result, Sort::Bool)] {
        if environment.sort(sort).ok() != Some(expected) {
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

/// A clause taken apart.
struct Parts<'a> {
    source: Sexp<'a>,
    guards: Vec<Sexp<'a>>,
    unless: Vec<usize>,
    target: Option<usize>,
    consumed: [bool; 2],
}

impl Parts<'_> {
    /// Whether this clause applies whenever `state` has a run, unless one of still higher priority does.
    fn outranks(&self, other: &Parts, state: usize) -> bool {
        let is_bare = self.guards.is_empty() && self.consumed == [false; 2];
        self.target == Some(state) && is_bare && self.unless.len() < other.unless.len()
    }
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
    fn read(&mut self, body: Sexp<'a>) -> Result<Vec<Clause>, Error> {
        let written = operands(body, "or").into_iter().map(|clause| self.take_apart(clause));
        let written = written.collect::<Result<Vec<_>, _>>()?;
        let mut clauses = Vec::new();
        for parts in &written {
            // Only then do priorities leave the domain of a state as it is, on which exclusions rely.
            if !parts.unless.iter().all(|&state| written.iter().any(|other| other.outranks(parts, state))) {
                return Err(parts.source.error("a clause may exclude only the states that clauses of higher priority call, with no guard and on the whole tracks"));
            }
            for region in self.regions(parts)? {
                clauses.push(clause(parts, region)?);
            }
        }
        Ok(clauses)
    }

    fn take_apart(&self, source: Sexp<'a>) -> Result<Parts<'a>, Error> {
        let mut parts =
            Parts { source, guards: Vec::new(), unless: Vec::new(), target: None, consumed: [false; 2] };
        for conjunct in operands(source, "and") {
            if let Some(state) = self.called_state(conjunct) {
                let [_, input, output] = conjunct.exactly("a state applied to the two tracks")?;
                if parts.target.replace(state).is_some() {
                    return Err(conjunct.error("a clause of a transducer has at most one call"));
                }
                parts.consumed = [self.consumes(input, INPUT)?, self.consumes(output, OUTPUT)?];
            } else if let Some(state) = self.excluded_state(conjunct) {
                parts.unless.push(state);
            } else if conjunct.descendants().any(|inner| self.called_state(inner).is_some()) {
                return Err(conjunct.error("a call must be a conjunct of its clause, or have the form (not (exists ((z String)) (state x z)))"));
            } else {
                parts.guards.push(conjunct);
            }
        }
        Ok(parts)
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

    fn regions(&mut self, parts: &Parts<'a>) -> Result<Vec<Region>, Error> {
        let mut elaborator = Elaborator::new(self.terms, self.environment);
        let tracks = elaborator.bind_parameters(self.parameters)?;
        let guards = parts.guards.iter().map(|&guard| elaborator.elaborate(guard, Some(Sort::Bool)));
        let guards: Vec<Term> = guards.collect::<Result<_, _>>()?;
        let guard = self.terms.and(&guards);
        let regions =
            guard::regions(self.terms, guard, [tracks[INPUT], tracks[OUTPUT]], parts.consumed == [true; 2]);
        regions.map_err(|obstacle| match obstacle {
            Obstacle::Outside(reason) => parts.source.error(reason),
            Obstacle::Stopped(stop) => parts.source.error(stop.to_string()).unsupported(),
            Obstacle::Cut { .. } => unreachable!("every cut has been made"),
        })
    }
}

fn clause(parts: &Parts, region: Region) -> Result<Clause, Error> {
    let [input, output] = [INPUT, OUTPUT].map(|track| {
        let (low, high) = region.0[track];
        let letters =
            if high == END { CharSet::empty() } else { CharSet::range(low.max(0) as Char, high as Char) };
        Head { letters, may_end: low == END, consumed: parts.consumed[track] }
    });
    if [&input, &output].iter().any(|head| head.consumed && head.may_end) {
        return Err(parts.source.error("this clause takes the tail of a track that may be empty"));
    }
    let shift = (!region.is_product()).then_some(region.0[DIFFERENCE].0 as i32);
    Ok(Clause { input, output, shift, unless: parts.unless.clone(), target: parts.target })
}
