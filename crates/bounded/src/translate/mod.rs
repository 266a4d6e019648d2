//! From terms to literals, numbers, ropes and the constraints between them.
//!
//! This happens once, before any bound is chosen: nothing here depends on one.

mod functions;
mod opaque;
mod ropes;
mod rules;

use dashu_int::IBig;
use dashu_int::ops::BitTest;
use plait_automata::{Re, Regexes};
use plait_budget::{Stop, Ticked, charge};
use plait_rules::table::bounded::PROPAGATE_INTERVALS;
use plait_term::{Model, Op, Sort, Term, TermMap, Terms};
use rustc_hash::FxHashMap;

use crate::constraint::{Constraint, Languages, Memberships};
use crate::formula::{Formula, Polarity};
use crate::integer::{End, Int, Interval};
use crate::regular::{RegularAtom, RegularLiteral};
use crate::sat::Lit;
use crate::text::{Encoder, Rope, Row, Window};

/// A number that needs a bound.
#[derive(Clone, Copy)]
pub struct Unknown {
    pub int: Int,
    pub is_length: bool,
    /// The variable whose value or length it is, unless it is auxiliary.
    pub variable: Option<Term>,
}

/// A membership, which waits until the limits of the numbers are known.
struct Member {
    atom: Lit,
    rope: Rope,
    language: Re,
    polarity: Polarity,
}

/// A circuit for a wider one is out of reach, and the arithmetic on its ranges does not tick.
const WIDEST_CONSTANT: usize = 1 << 14;

pub struct Encoding {
    pub encoder: Encoder,
    pub unknowns: Vec<Unknown>,
    /// Literals of the formula whose definitions hold only under an assumption, so that a core names them.
    pub selectors: Vec<(Lit, RegularLiteral)>,
    formulas: TermMap<Lit>,
    numbers: TermMap<Int>,
    ropes: TermMap<Rope>,
    variables: Vec<Term>,
    opaque_terms: Vec<Term>,
    /// The ropes that were copied to a text of their own.
    rows: FxHashMap<Rope, Row>,
    searches: FxHashMap<(Window, Row, Int), Int>,
    quotients: FxHashMap<(Int, Int), Int>,
    constraints: Vec<Box<dyn Constraint>>,
    /// For each constraint that was unrolled before, whether the last candidate needed more of its lemmas.
    lacking: Vec<bool>,
    members: Vec<Member>,
    memberships: Memberships,
}

impl Encoding {
    /// The paper's encoding has a selector for each literal, and no interval propagation.
    pub fn new(
        encoder: Encoder,
        terms: &mut Terms,
        formula: &Formula,
        follows_paper: bool,
    ) -> Ticked<Encoding> {
        let mut encoding = Encoding {
            encoder,
            unknowns: Vec::new(),
            selectors: Vec::new(),
            formulas: TermMap::default(),
            numbers: TermMap::default(),
            ropes: TermMap::default(),
            variables: Vec::new(),
            opaque_terms: Vec::new(),
            rows: FxHashMap::default(),
            searches: FxHashMap::default(),
            quotients: FxHashMap::default(),
            constraints: Vec::new(),
            lacking: Vec::new(),
            members: Vec::new(),
            memberships: Memberships::default(),
        };
        for &term in &formula.subterms {
            encoding.encoder.circuit.tick()?;
            charge(terms.args(term).len())?;
            if terms.as_int(term).is_some_and(|value| value.bit_len() > WIDEST_CONSTANT) {
                return Err(Stop::Limit("a constant has more than 16384 bits"));
            }
            rules::note_encoding(terms, formula, term)?;
            encoding.translate(terms, formula, term);
            if follows_paper && let Some(atom) = RegularAtom::read(terms, term) {
                encoding.add_selectors(term, atom, formula.polarity[&term]);
            }
        }
        for assertion in formula.assertions {
            encoding.encoder.circuit.assert(encoding.formulas[assertion]);
        }
        if !follows_paper && PROPAGATE_INTERVALS.applies() {
            encoding.narrow(&terms.regexes)?;
        }
        Ok(encoding)
    }

    /// Abstracts the atom by a new variable, which has its meaning only under a selector for each sign.
    fn add_selectors(&mut self, term: Term, atom: RegularAtom, polarity: Polarity) {
        let circuit = &mut self.encoder.circuit;
        let (meaning, abstraction) = (self.formulas[&term], circuit.fresh());
        self.formulas.insert(term, abstraction);
        for (positive, occurs) in [(true, polarity.positive), (false, polarity.negative)] {
            if occurs {
                let selector = circuit.fresh();
                circuit.clause(&[!selector, !abstraction.is(positive), meaning.is(positive)]);
                self.selectors.push((selector, RegularLiteral { atom, positive }));
            }
        }
    }

    fn translate(&mut self, terms: &mut Terms, formula: &Formula, term: Term) {
        if terms.is_var(term) {
            self.variables.push(term);
            return self.declare(terms, term);
        } else if formula.is_opaque(terms, term) {
            self.opaque_terms.push(term);
            return self.declare(terms, term);
        }
        match terms.sort(term) {
            Sort::Bool => {
                let lit = self.formula(terms, term, formula.polarity[&term]);
                self.formulas.insert(term, lit);
            }
            Sort::Int => {
                let int = self.number(terms, term);
                self.numbers.insert(term, int);
            }
            Sort::String => {
                let rope = match formula.transducers.get(&term) {
                    Some(transducer) => self.transduce(transducer, &self.rope(terms.args(term)[0])),
                    None => self.string(terms, term),
                };
                self.ropes.insert(term, rope);
            }
            Sort::RegLan => {}
            other => unreachable!("{other:?} is not a core sort"),
        }
    }

    /// Leaves the value of the term open.
    fn declare(&mut self, terms: &Terms, term: Term) {
        let variable = terms.is_var(term).then_some(term);
        match terms.sort(term) {
            Sort::Bool => drop(self.formulas.insert(term, self.encoder.circuit.fresh())),
            Sort::Int => {
                let int = self.unknown_integer(variable);
                self.numbers.insert(term, int);
            }
            Sort::String => {
                let row = self.unknown_string(variable);
                let rope = self.rope_of(row);
                self.ropes.insert(term, rope);
            }
            Sort::RegLan => {}
            other => unreachable!("{other:?} is not a core sort"),
        }
    }

    fn unknown_integer(&mut self, variable: Option<Term>) -> Int {
        let int = self.encoder.integers.free(Interval::ALL);
        self.unknowns.push(Unknown { int, is_length: false, variable });
        int
    }

    fn unknown_string(&mut self, variable: Option<Term>) -> Row {
        let int = self.encoder.integers.free(Interval::from(0));
        self.unknowns.push(Unknown { int, is_length: true, variable });
        self.encoder.unknown_text(int)
    }

    fn formula(&mut self, terms: &Terms, term: Term, polarity: Polarity) -> Lit {
        let args = terms.args(term);
        let lit = |index: usize| self.formulas[&args[index]];
        let Encoder { circuit, integers, .. } = &mut self.encoder;
        match (terms.op(term), args.last().map(|&arg| terms.sort(arg))) {
            (Op::Bool(value), _) => Lit::TRUE.is(value),
            (Op::Not, _) => !lit(0),
            (Op::And, _) => circuit.and_all((0..args.len()).map(lit)),
            (Op::Or, _) => circuit.or_all((0..args.len()).map(lit)),
            (Op::Ite, _) => circuit.ite(lit(0), lit(1), lit(2)),
            (Op::Eq, Some(Sort::Bool)) => circuit.iff(lit(0), lit(1)),
            (Op::Eq, Some(Sort::Int)) => {
                integers.are_equal(circuit, self.numbers[&args[0]], self.numbers[&args[1]])
            }
            (Op::Le, _) => integers.is_at_most(circuit, self.numbers[&args[0]], self.numbers[&args[1]]),
            (Op::InRe, _) => {
                let language = terms.as_lang(args[1]).expect("any other regex is opaque");
                self.member(&self.rope(args[0]), language, polarity)
            }
            (op, _) => self.predicate(op, &self.rope(args[0]), &self.rope(args[1]), polarity),
        }
    }

    fn number(&mut self, terms: &mut Terms, term: Term) -> Int {
        let args = terms.copy_args(term);
        let int = |index: usize| self.numbers[&args[index]];
        let integers = &mut self.encoder.integers;
        match terms.op(term) {
            Op::Int(_) => integers.constant(terms.as_int(term).expect("a numeral").clone()),
            Op::Add => integers.add_all(&(0..args.len()).map(int).collect::<Vec<_>>()),
            Op::Mul => integers.scale(int(1), terms.as_int(args[0]).expect("else it is opaque").clone()),
            Op::Ite => integers.ite(self.formulas[&args[0]], int(1), int(2)),
            Op::Div => self.divide(int(0), int(1)).0,
            Op::Mod => self.divide(int(0), int(1)).1,
            Op::Len => self.length(&self.rope(args[0])),
            Op::IndexOf => self.index_of(&self.rope(args[0]), &self.rope(args[1]), int(2)),
            Op::ToInt => self.parse_numeral(&mut terms.regexes, &self.rope(args[0])),
            Op::ToCode => self.code_of(&self.rope(args[0])),
            op => unreachable!("{op:?} is opaque or no integer"),
        }
    }

    /// The quotient and the remainder, for a positive constant.
    fn divide(&mut self, dividend: Int, divisor: Int) -> (Int, Int) {
        let known = self.quotients.get(&(dividend, divisor)).copied();
        let quotient = known.unwrap_or_else(|| self.unknown_integer(None));
        self.quotients.insert((dividend, divisor), quotient);
        let Encoder { circuit, integers, .. } = &mut self.encoder;
        let divisor = integers.as_constant(divisor).expect("else it is opaque").clone();
        let multiple = integers.scale(quotient, divisor.clone());
        let remainder = integers.subtract(dividend, multiple);
        for limit in
            [integers.at_least(circuit, remainder, 0), !integers.at_least(circuit, remainder, divisor)]
        {
            circuit.assert(limit);
        }
        (quotient, remainder)
    }

    fn string(&mut self, terms: &mut Terms, term: Term) -> Rope {
        let args = terms.copy_args(term);
        let int = |index: usize| self.numbers[&args[index]];
        match terms.op(term) {
            Op::Str(_) => self.literal(terms.as_word(term).expect("a string literal")),
            Op::Concat => self.concat(args.iter().flat_map(|arg| self.ropes[arg].iter().copied()).collect()),
            Op::Ite => self.choose(self.formulas[&args[0]], &self.rope(args[1]), &self.rope(args[2])),
            Op::Substr => self.substring(&self.rope(args[0]), int(1), int(2)),
            Op::FromInt => self.print_numeral(&mut terms.regexes, int(0)),
            Op::FromCode => self.char_of(int(0)),
            Op::Apply(function) => self.apply(terms, function, &args),
            op => unreachable!("{op:?} is opaque or no string"),
        }
    }

    fn rope(&self, term: Term) -> Rope {
        self.ropes[&term].clone()
    }

    fn narrow(&mut self, regexes: &Regexes) -> Ticked<()> {
        for index in 0..self.members.len() {
            self.encoder.circuit.tick()?;
            let Member { atom, language, polarity, ref rope } = self.members[index];
            if polarity.positive && self.encoder.circuit.is_false(!atom) {
                let (shortest, longest) = regexes.length_bounds(language);
                let high = longest.map_or(End::PlusInfinity, |longest| End::At(longest.into()));
                let len = self.length(&rope.clone());
                let Encoder { circuit, integers, .. } = &mut self.encoder;
                integers.restrict(circuit, len, &Interval { low: End::At(IBig::from(shortest)), high });
            }
        }
        self.encoder.integers.narrow(&mut self.encoder.circuit)
    }

    /// Adds the lemmas that the current bounds call for, and gives the bounds of each unknown as literals.
    pub fn unroll(&mut self, regexes: &mut Regexes) -> Ticked<Vec<[Lit; 2]>> {
        let encoder = &mut self.encoder;
        encoder.integers.begin_round()?;
        for Member { atom, rope, language, polarity } in self.members.drain(..) {
            let tail = self.memberships.tail(encoder, &rope);
            let holds = self.memberships.whole(encoder, regexes, tail, language, polarity)?;
            match encoder.circuit.fold(atom) {
                Lit::TRUE => encoder.circuit.assert(holds),
                Lit::FALSE => encoder.circuit.assert(!holds),
                _ => encoder.circuit.equate_unless(&[], atom, holds),
            }
        }
        let mut languages = Languages { regexes, memberships: &mut self.memberships };
        for (index, constraint) in self.constraints.iter_mut().enumerate() {
            encoder.circuit.tick()?;
            if self.lacking.get(index) != Some(&false)
                || constraint.extent(encoder).into_iter().any(|int| encoder.integers.has_moved(int))
            {
                constraint.unroll(encoder, &mut languages)?;
            }
        }
        self.lacking = vec![false; self.constraints.len()];
        self.memberships.unroll(encoder, regexes)?;
        let Encoder { circuit, integers, .. } = encoder;
        let bounds =
            self.unknowns.iter().map(|unknown| integers.within_range(circuit, unknown.int)).collect();
        integers.end_round(circuit)?;
        Ok(bounds)
    }

    /// The values of the variables in the assignment just found, unless it needs lemmas that were put off.
    pub fn model(&mut self) -> Ticked<Option<Model>> {
        let encoder = &mut self.encoder;
        let values = encoder.integers.values(&mut encoder.circuit)?;
        self.lacking =
            self.constraints.iter_mut().map(|constraint| constraint.lacks_lemmas(encoder, &values)).collect();
        if self.lacking.contains(&true) {
            return Ok(None);
        }
        let mut model = Model::default();
        for &variable in &self.variables {
            if let Some(&lit) = self.formulas.get(&variable) {
                model.set(variable, encoder.circuit.value(lit));
            } else if let Some(&int) = self.numbers.get(&variable) {
                model.set(variable, values[int].clone());
            } else if let Some(row) = self.ropes.get(&variable).and_then(|rope| encoder.as_row(rope[0])) {
                model.set(variable, encoder.word_value(row, values.position(row.len))?);
            }
        }
        Ok(Some(model))
    }
}
