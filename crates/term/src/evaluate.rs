//! The one evaluator, which stands between every model and the answer `sat`.
//!
//! It shares no rule with the rewriter. An opaque term has no value, and neither has a quantifier until its truth
//! has been shown, but `and`, `or` and `ite` still have one if their other arguments settle it.

use plait_automata::{Runs, Word};
use plait_budget::{Stop, Ticked, tick};
use smallvec::SmallVec;

use crate::long::{self, NOT_WRITTEN, Operand};
use crate::{Args, Lambda, Model, Op, SeqOp, Term, TermMap, Terms, Value};

/// How many calls of recursive functions an evaluator follows, unless it is told otherwise.
const MOST_CALLS: usize = 1 << 18;

/// The value depends on this opaque term, quantifier, or call that was not seen to end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Undefined(pub Term);

impl Undefined {
    /// For the user.
    pub fn construct(self, terms: &Terms) -> String {
        match terms.op(self.0) {
            Op::Opaque(symbol) => terms.declaration(symbol).name.to_string(),
            Op::Call(symbol) => format!("the recursive function {}", terms.declaration(symbol).name),
            _ => "a quantifier".into(),
        }
    }
}

type Evaluated = Result<Value, Undefined>;

/// Remembers the value of every term that it meets, so it belongs to one model.
pub struct Evaluator {
    values: TermMap<Evaluated>,
    /// The strings that are too long to write out. They are empty among the `values`.
    long: TermMap<Runs>,
    calls_left: usize,
}

struct Frame {
    term: Term,
    /// Those that the value depends on; the first `ready` of them have been evaluated.
    args: Args,
    ready: usize,
    /// Whether the term is a call, and its one argument by now the body of the function.
    is_unfolded: bool,
}

impl Default for Evaluator {
    fn default() -> Evaluator {
        Evaluator::with_calls(MOST_CALLS)
    }
}

impl Evaluator {
    /// One that follows so many calls of recursive functions in all.
    pub fn with_calls(calls: usize) -> Evaluator {
        Evaluator { values: TermMap::default(), long: TermMap::default(), calls_left: calls }
    }

    /// The first of the formulas that the model does not make true.
    pub fn first_unsatisfied(terms: &mut Terms, model: &Model, formulas: &[Term]) -> Ticked<Option<Term>> {
        let mut evaluator = Evaluator::default();
        for &formula in formulas {
            if evaluator.evaluate(terms, model, formula)? != Ok(Value::Bool(true)) {
                return Ok(Some(formula));
            }
        }
        Ok(None)
    }

    /// The value of a term that is sure to have one, as is true of all that an engine sees.
    pub fn value(&mut self, terms: &mut Terms, model: &Model, term: Term) -> Ticked<Value> {
        self.evaluate(terms, model, term)?
            .map_err(|_| Stop::Limit("a term outside the language has no value"))
    }

    /// The quantifiers that it has met and that have no value, oldest first.
    pub fn open_quantifiers(&self, terms: &Terms) -> Vec<Term> {
        let is_open = |(&term, value): (&Term, &Evaluated)| {
            (value.is_err() && matches!(terms.op(term), Op::Forall(_))).then_some(term)
        };
        let mut open: Vec<Term> = self.values.iter().filter_map(is_open).collect();
        open.sort_unstable();
        open
    }

    /// Gives a quantifier the value that it has been shown to have in the model.
    pub fn settle(&mut self, quantifier: Term, truth: bool) {
        self.values.retain(|_, value| value.is_ok());
        self.values.insert(quantifier, Ok(truth.into()));
    }

    /// Between calls the model may gain variables that no earlier term mentioned, and nothing else.
    pub fn evaluate(&mut self, terms: &mut Terms, model: &Model, term: Term) -> Ticked<Evaluated> {
        self.visit(terms, model, term)?;
        if self.long.contains_key(&term) { Err(NOT_WRITTEN) } else { Ok(self.values[&term].clone()) }
    }

    /// The term's string, if it is too long to be a value.
    pub fn long_word(&mut self, terms: &mut Terms, model: &Model, term: Term) -> Ticked<Option<Runs>> {
        if model.has_long_words() {
            self.visit(terms, model, term)?;
        }
        Ok(self.long.get(&term).cloned())
    }

    fn visit(&mut self, terms: &mut Terms, model: &Model, term: Term) -> Ticked<()> {
        let mut stack: SmallVec<[Frame; 8]> = SmallVec::new();
        if !self.values.contains_key(&term) {
            stack.push(self.frame(terms, term)?);
        }
        while let Some(frame) = stack.last_mut() {
            tick()?;
            if let Some(&arg) = frame.args.get(frame.ready) {
                match self.values.get(&arg) {
                    Some(value) => frame.advance(terms.op(frame.term), value),
                    None => match terms.as_value(arg) {
                        Some(constant) => _ = self.values.insert(arg, Ok(constant)),
                        None => stack.push(self.frame(terms, arg)?),
                    },
                }
            } else if let Some(value) = self.combine(terms, model, frame)? {
                self.values.insert(frame.term, value);
                stack.pop();
            }
        }
        Ok(())
    }

    fn frame(&self, terms: &Terms, term: Term) -> Ticked<Frame> {
        let args = match terms.op(term) {
            // Building each level of a deep concatenation would take quadratic time.
            Op::Concat | Op::ReConcat | Op::ReUnion | Op::ReInter | Op::Seq(SeqOp::Concat) => {
                terms.flatten(term, |nested| self.values.contains_key(&nested))?
            }
            Op::InRe if matches!(terms.op(terms.args(term)[1]), Op::Pattern(_)) => {
                Args::from_slice(&terms.args(term)[..1])
            }
            Op::Forall(_) => Args::new(),
            _ if terms.is_constant(term) => Args::new(),
            _ => terms.copy_args(term),
        };
        Ok(Frame { term, args, ready: 0, is_unfolded: false })
    }

    /// `None` if the frame has been given more to evaluate.
    fn combine(&mut self, terms: &mut Terms, model: &Model, frame: &mut Frame) -> Ticked<Option<Evaluated>> {
        let args = frame.args.iter().map(|arg| self.values[arg].clone());
        let args: SmallVec<[Value; 4]> = match args.collect() {
            Ok(args) => args,
            Err(undefined) => return Ok(Some(Err(undefined))),
        };
        let (term, op) = (frame.term, terms.op(frame.term));
        if model.has_long_words()
            && let Some(value) = self.combine_long(terms, model, frame, &args)?
        {
            return Ok(Some(Ok(value)));
        }
        let chosen = || model.table(op).and_then(|table| table.get(&args[..]));
        let value = match op {
            Op::Opaque(_) | Op::Forall(_) => return Ok(Some(Err(Undefined(term)))),
            Op::Var(_) => model.get(term).cloned(),
            Op::Ite => Some(args[1].clone()),
            Op::Call(_) if frame.is_unfolded => Some(args[0].clone()),
            Op::Call(symbol) => {
                let fallback = || model.fallback(symbol).filter(|_| chosen().is_none());
                match terms.recursive(symbol).or_else(fallback) {
                    Some(definition) => return self.unfold(terms, frame, &definition.clone(), &args),
                    None => chosen().cloned(),
                }
            }
            _ if terms.is_constant(term) => terms.as_value(term),
            Op::InRe => Some(match terms.op(terms.args(term)[1]) {
                Op::Pattern(id) => terms.pattern(id).matches(args[0].word())?.into(),
                _ => terms.apply(op, &args)?,
            }),
            _ if terms.is_specified(op, &args) => Some(terms.apply(op, &args)?),
            _ => chosen().cloned(),
        };
        Ok(Some(Ok(value.unwrap_or_else(|| terms.default_value(terms.sort(term))))))
    }

    /// `None` unless the term is a variable that is too long to write out, or has such an argument.
    fn combine_long(
        &mut self,
        terms: &mut Terms,
        model: &Model,
        frame: &Frame,
        args: &[Value],
    ) -> Ticked<Option<Value>> {
        let operand = |(arg, value): (&Term, &Value)| {
            self.long
                .get(arg)
                .map_or_else(|| Operand::Written(value.clone()), |word| Operand::Long(word.clone()))
        };
        let result = match model.long_word(frame.term) {
            Some(word) => Operand::Long(word.clone()),
            None if frame.args.iter().any(|arg| self.long.contains_key(arg)) => {
                let operands: Vec<Operand> = frame.args.iter().zip(args).map(operand).collect();
                long::apply(terms.op(frame.term), &operands, &mut terms.regexes)?
            }
            None => return Ok(None),
        };
        Ok(Some(match result {
            Operand::Written(value) => value,
            Operand::Long(word) => {
                self.long.insert(frame.term, word);
                Word::new().into()
            }
        }))
    }

    /// Turns the frame of a call into that of the function's body.
    fn unfold(
        &mut self,
        terms: &mut Terms,
        frame: &mut Frame,
        definition: &Lambda,
        args: &[Value],
    ) -> Ticked<Option<Evaluated>> {
        let undefined = Err(Undefined(frame.term));
        let Some(calls_left) = self.calls_left.checked_sub(1) else { return Ok(Some(undefined)) };
        self.calls_left = calls_left;
        let arguments: Args = args.iter().map(|arg| terms.constant(arg)).collect();
        let body = terms.instantiate(&definition.parameters, definition.body, &arguments)?;
        // A call that leads back to itself finds this.
        self.values.insert(frame.term, undefined);
        *frame = Frame { term: frame.term, args: Args::from_slice(&[body]), ready: 0, is_unfolded: true };
        Ok(None)
    }
}

impl Frame {
    /// Steps over an evaluated argument, and drops the arguments that it makes irrelevant.
    fn advance(&mut self, op: Op, value: &Evaluated) {
        match (op, value) {
            (Op::And, Ok(Value::Bool(false))) | (Op::Or, Ok(Value::Bool(true))) => {
                self.args = Args::from_slice(&self.args[self.ready..=self.ready]);
                self.ready = 0;
            }
            (Op::Ite, Ok(Value::Bool(condition))) if self.ready == 0 => {
                self.args.remove(if *condition { 2 } else { 1 });
            }
            (Op::Ite, Err(_)) if self.ready == 0 => self.args.truncate(1),
            _ => {}
        }
        self.ready += 1;
    }
}
