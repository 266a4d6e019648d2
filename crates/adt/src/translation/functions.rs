//! String functions: by a recursive definition, by a transducer, or else as uninterpreted functions whose values are
//! stated where a candidate model gets them wrong.

use plait_budget::Ticked;
use plait_rules::table::adt::{DEFINE_BY_STRUCTURE, VALUE_AT_CANDIDATE};
use plait_rules::{detail, log};
use plait_term::{Args, Evaluator, Function, Model, Op, Sort, Term, Terms};

use super::{StandIn, Translation};
use crate::library::REPLACEMENT;

impl Translation {
    pub(super) fn application(&mut self, terms: &mut Terms, function: Function, term: Term) -> Ticked<Term> {
        let args = terms.copy_args(term);
        let (name, longest) = match function {
            Function::REPLACE => return self.operator(terms, "list.replace", &self.images_of(&args)?),
            Function::REVERSE => return self.operator(terms, "list.reverse", &self.images_of(&args)?),
            _ if !function.is_built_in() || terms.as_unary(term).is_some() => {
                return self.transduction(terms, function, term);
            }
            Function::REPLACE_ALL => {
                return self.operator(terms, "list.replace_all", &self.images_of(&args)?);
            }
            Function::REPLACE_RE => ("replace-first-match", Term::FALSE),
            Function::REPLACE_RE_ALL => ("replace-each-match", Term::FALSE),
            Function::REPLACE_RE_LONGEST => ("replace-first-match", Term::TRUE),
            Function::REPLACE_RE_LONGEST_ALL => ("replace-each-match", Term::TRUE),
            _ => return self.transduction(terms, function, term),
        };
        DEFINE_BY_STRUCTURE.require()?;
        let (pattern, args) =
            (self.predicate(terms, args[1]), [self.images[&args[0]], self.images[&args[2]], longest]);
        let result = self.library.call_instance(terms, &REPLACEMENT, &[pattern], name, &args)?;
        self.measure(terms, result)
    }

    /// The result is that of an uninterpreted function, which a transducer ties to the subject if there is one.
    fn transduction(&mut self, terms: &mut Terms, function: Function, term: Term) -> Ticked<Term> {
        let args = terms.copy_args(term);
        let unary = terms.as_unary(term);
        // A parameter that is not passed tells one stand-in from another.
        let is_passed = |arg: Term| unary.is_none() && terms.sort(arg) != Sort::RegLan;
        let passed: Args =
            args[..1].iter().chain(args[1..].iter().filter(|&&arg| is_passed(arg))).copied().collect();
        let key = (function, args[1..].iter().copied().filter(|&arg| !is_passed(arg)).collect());
        if !self.functions.contains_key(&key) {
            let transducer = match unary {
                Some(unary) => unary.function.transducer(&unary.parameters, &mut terms.regexes)?,
                None => None,
            };
            let graph = transducer.map(|transducer| self.states.transduction(terms, transducer));
            let symbol = terms.declare(terms.function(function).name(), self.library.lists.sort);
            self.functions.insert(key.clone(), StandIn { symbol, graph });
        }
        let StandIn { symbol, graph } = self.functions[&key];
        let result = terms.app(Op::Call(symbol), &self.images_of(&passed)?);
        match graph {
            Some(graph) => self.goals.push(terms.app(Op::Call(graph), &[self.images[&args[0]], result])),
            None => self.undefined.push(term),
        }
        self.measure(terms, result)
    }

    /// States the value of each function without a definition that a model of the goals has wrong. `model` is that of
    /// the strings. Tells whether there was any.
    pub fn correct_values(&mut self, terms: &mut Terms, of_lists: &Model, model: &Model) -> Ticked<bool> {
        let (mut claims, mut truth, count) = (Evaluator::default(), Evaluator::default(), self.goals.len());
        for term in self.undefined.clone() {
            let claimed = claims.value(terms, of_lists, self.images[&term])?;
            let value = truth.value(terms, model, term)?;
            if self.library.lists.word(terms, claimed.other())? != value.word()
                && VALUE_AT_CANDIDATE.applies()
            {
                let lemma = value_lemma(terms, model, &mut truth, term)?;
                log::describe(|| detail![lemma]);
                if !self.images.contains_key(&lemma) {
                    self.assert(terms, lemma)?;
                }
            }
        }
        Ok(self.goals.len() > count)
    }
}

/// Wherever the arguments are as in the model, so is the result. A regex is as in the model if its variables are.
fn value_lemma(terms: &mut Terms, model: &Model, evaluator: &mut Evaluator, term: Term) -> Ticked<Term> {
    let (regexes, mut inputs): (Vec<Term>, Vec<Term>) =
        terms.args(term).iter().partition(|&&arg| terms.sort(arg) == Sort::RegLan);
    inputs.extend(terms.variables(&regexes)?);
    let mut is_as_in_model = |terms: &mut Terms, part: Term| {
        let value = evaluator.value(terms, model, part)?;
        let constant = terms.constant(&value);
        Ok(terms.eq(part, constant))
    };
    let premises: Vec<Term> =
        inputs.iter().map(|&input| is_as_in_model(terms, input)).collect::<Ticked<_>>()?;
    let (conclusion, premise) = (is_as_in_model(terms, term)?, terms.and(&premises));
    Ok(terms.implies(premise, conclusion))
}
