//! The replies to `get-model` and `get-assignment`, in Z3's layout.

use plait_budget::Ticked;
use plait_parser::{Definition, Origin, print};
use plait_term::{Model, Op, Scalar, Sort, Term, Terms, Value};
use plait_theories::universe;

use crate::{Error, Solver};

/// The definitions of a model so far, and the terms in them.
#[derive(Default)]
struct Listing {
    text: String,
    terms: Vec<Term>,
    /// The name of a parameter, before its position. It must not hide a constructor.
    parameter: String,
}

impl Solver {
    pub(crate) fn model_text(&mut self) -> Result<String, Error> {
        self.require_model()?;
        let mut listing = Listing { parameter: "x!".into(), ..Listing::default() };
        while self.names.has_constructor_with_prefix(&listing.parameter) {
            listing.parameter.push('!');
        }
        for (name, definition) in self.names_from(Origin::Declared) {
            let (op, sort) = (self.terms.op(definition.body), self.terms.sort(definition.body));
            if let Op::Call(_) = op {
                let parameters = definition.parameter_sorts(&self.terms);
                listing.function(
                    &mut self.terms,
                    self.recall.candidate().model(),
                    &name,
                    op,
                    &parameters,
                    sort,
                )?;
            } else {
                let value = self.evaluate(definition.body)?;
                let body = listing.value(&mut self.terms, &value)?;
                listing.define(&self.terms, &name, &[], sort, &body);
            }
        }
        for (name, op) in [("div0", Op::Div), ("mod0", Op::Mod)] {
            let model = self.recall.candidate().model();
            if model.is_some_and(|model| model.table(op).is_some())
                && self.names.definitions().all(|(taken, _)| taken != name.as_bytes())
            {
                listing.function(&mut self.terms, model, name, op, &[Sort::Int, Sort::Int], Sort::Int)?;
            }
        }
        Ok(format!(
            "(\n{}{})",
            listing.elements(&mut self.terms, self.recall.candidate().model())?,
            listing.text
        ))
    }

    pub(crate) fn assignment_text(&mut self) -> Result<String, Error> {
        self.require_model()?;
        let mut pairs = Vec::new();
        for (name, Definition { body, .. }) in self.names_from(Origin::Named) {
            if self.terms.sort(body) == Sort::Bool {
                pairs.push(format!("({name} {})", self.value_text(body)?));
            }
        }
        Ok(format!("({})", pairs.join("\n ")))
    }

    fn names_from(&self, origin: Origin) -> Vec<(String, Definition)> {
        let chosen = self.names.definitions().filter(|(_, definition)| definition.origin == origin);
        let printed = |name| print::symbol(&String::from_utf8_lossy(name)).into_owned();
        chosen.map(|(name, definition)| (printed(name), definition.clone())).collect()
    }
}

impl Listing {
    fn define(&mut self, terms: &Terms, name: &str, parameters: &[Sort], result: Sort, body: &str) {
        let parameter = |(at, &sort)| format!("({}{at} {})", self.parameter, terms.sorts.name(sort));
        let parameters: Vec<String> = parameters.iter().enumerate().map(parameter).collect();
        self.text += &format!(
            "  (define-fun {name} ({}) {}\n    {body})\n",
            parameters.join(" "),
            terms.sorts.name(result)
        );
    }

    fn value(&mut self, terms: &mut Terms, value: &Value) -> Ticked<String> {
        if let Value::Other(constant) = value {
            self.terms.push(*constant);
        }
        print::value(terms, value)
    }

    /// The table of an operator as a chain of conditionals.
    fn function(
        &mut self,
        terms: &mut Terms,
        model: Option<&Model>,
        name: &str,
        op: Op,
        parameters: &[Sort],
        result: Sort,
    ) -> Ticked<()> {
        let fallback =
            if let Op::Call(function) = op { model.and_then(|model| model.fallback(function)) } else { None };
        let default = terms.default_value(result);
        let (mut text, mut depth) = (String::new(), 0);
        for (arguments, value) in model.and_then(|model| model.table(op)).into_iter().flatten() {
            let mut tests = Vec::new();
            for (at, argument) in arguments.iter().enumerate() {
                let argument = self.value(terms, argument)?;
                tests.push(format!("(= {}{at} {argument})", self.parameter));
            }
            let test = if tests.len() == 1 { tests.concat() } else { format!("(and {})", tests.join(" ")) };
            text += &format!("(ite {test} {}\n      ", self.value(terms, value)?);
            depth += 1;
        }
        text += &match fallback {
            None => self.value(terms, &default)?,
            Some(lambda) => {
                let named = |(at, &sort)| terms.variable(&format!("{}{at}", self.parameter), sort);
                let named: Vec<Term> = parameters.iter().enumerate().map(named).collect();
                let body = terms.instantiate(&lambda.parameters, lambda.body, &named)?;
                self.terms.push(body);
                print::term(terms, body)?
            }
        };
        self.define(terms, name, parameters, result, &(text + &")".repeat(depth)));
        Ok(())
    }

    /// Declares the values of the sorts that have no literals, and says of a finite sort that it has no others.
    fn elements(&self, terms: &mut Terms, model: Option<&Model>) -> Ticked<String> {
        let mut sorts: Vec<Sort> =
            terms.post_order(&self.terms)?.iter().map(|&part| terms.sort(part)).collect();
        sorts.sort_unstable();
        sorts.dedup();
        let (mut text, mut roots) = (String::new(), Vec::new());
        for sort in sorts {
            if let Some(elements) = model.and_then(|model| universe(terms, model, sort)) {
                let names = elements.iter().map(|&element| print::term(terms, element));
                let names = names.collect::<Ticked<Vec<_>>>()?.join(" ");
                text += &format!("  ;; universe for {}: {names}\n", terms.sorts.name(sort).escape_debug());
                roots.extend(elements);
            }
        }
        roots.extend(&self.terms);
        for part in terms.post_order(&roots)? {
            let sort = terms.sort(part);
            if terms.is_constant(part)
                && matches!(terms.sorts.as_scalar(sort), Some(Scalar::Declared(_) | Scalar::Foreign(_)))
            {
                text +=
                    &format!("  (declare-fun {} () {})\n", print::term(terms, part)?, terms.sorts.name(sort));
            }
        }
        Ok(text)
    }
}
