//! A user's string function, as the solver's own. The public types are closed, and the solver's have more variants.

use std::sync::Arc;

use plait_automata::{Char, Re, Regexes, Transducer, Word};
use plait_budget::Ticked;
use plait_term::{Sort, StringFunction, Value};

use crate::extend;

pub(crate) struct Registered {
    function: Box<dyn extend::StringFunction>,
    parameters: Vec<Sort>,
}

impl Registered {
    pub fn new(function: impl extend::StringFunction) -> Registered {
        let parameters = function.parameters().iter().map(|sort| sort.internal()).collect();
        Registered { function: Box::new(function), parameters }
    }
}

fn public(parameters: &[Value]) -> Vec<extend::Value> {
    let public = |value: &Value| match value.clone() {
        Value::Bool(value) => extend::Value::Bool(value),
        Value::Int(value) => extend::Value::Int(value),
        Value::Str(word) => extend::Value::Str(word),
        Value::Lang(language) => extend::Value::Lang(language),
        Value::Other(_) => unreachable!("a parameter has a core sort"),
    };
    parameters.iter().map(public).collect()
}

impl StringFunction for Registered {
    fn name(&self) -> &str {
        self.function.name()
    }

    fn parameters(&self) -> &[Sort] {
        &self.parameters
    }

    fn evaluate(&self, subject: &[Char], parameters: &[Value], regexes: &mut Regexes) -> Ticked<Word> {
        self.function.evaluate(subject, &public(parameters), regexes)
    }

    fn transducer(&self, parameters: &[Value], regexes: &mut Regexes) -> Ticked<Option<Arc<Transducer>>> {
        self.function.transducer(&public(parameters), regexes)
    }

    fn pre_image(&self, results: Re, parameters: &[Value], regexes: &mut Regexes) -> Ticked<Option<Re>> {
        self.function.pre_image(results, &public(parameters), regexes)
    }

    fn post_image(&self, subjects: Re, parameters: &[Value], regexes: &mut Regexes) -> Ticked<Re> {
        self.function.post_image(subjects, &public(parameters), regexes)
    }

    fn has_exact_post_image(&self, parameters: &[Value], regexes: &mut Regexes) -> Ticked<bool> {
        self.function.has_exact_post_image(&public(parameters), regexes)
    }

    fn keeps_length(&self) -> bool {
        self.function.keeps_length()
    }

    fn inserted_parameter(&self) -> Option<usize> {
        self.function.inserted_parameter()
    }
}
