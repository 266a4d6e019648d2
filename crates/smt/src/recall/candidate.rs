//! A model that changes a little at a time, and the goals that it is known to satisfy.
//!
//! A goal is evaluated again only when one of its variables has changed, so a check costs what it touches.

use plait_budget::{Ticked, charge};
use plait_term::{Evaluator, Model, Term, TermMap, Terms, Value};

#[derive(Default)]
pub(crate) struct Candidate {
    model: Option<Model>,
    /// Holds the values of terms in `model`.
    evaluator: Evaluator,
    goals: Vec<Term>,
    /// The positions of the goals that may be false, in any order and with repeats. All others are true.
    doubtful: Vec<usize>,
    /// The variables of each goal, as far as they have been needed.
    variables: Vec<Vec<Term>>,
    /// The inverse of `variables`, in ascending order.
    users: TermMap<Vec<usize>>,
}

impl Candidate {
    pub fn model(&self) -> Option<&Model> {
        self.model.as_ref()
    }

    pub fn replace(&mut self, model: Model) {
        self.model = Some(model);
        self.evaluator = Evaluator::default();
        self.doubtful = (0..self.goals.len()).collect();
    }

    /// For a model of these goals. Those of other theories are evaluated again, since the truth of a quantifier has been
    /// shown only for the constants that there were.
    pub fn accept(&mut self, terms: &Terms, model: Model, goals: &[Term]) {
        self.follow(goals);
        (self.model, self.evaluator) = (Some(model), Evaluator::default());
        self.doubtful = (0..goals.len()).filter(|&position| terms.holds_theory(goals[position])).collect();
    }

    /// New goals may be past what can be evaluated on a string that is not written out, and it cannot be pinned.
    pub fn forget_if_long(&mut self) {
        if self.model.as_ref().is_some_and(Model::has_long_words) {
            *self = Candidate::default();
        }
    }

    /// Takes over the values that `changes` gives.
    pub fn update(&mut self, terms: &Terms, changes: Model) -> Ticked<()> {
        self.index(terms)?;
        let model = self.model.get_or_insert_default();
        if changes.has_long_words() {
            self.doubtful = (0..self.goals.len()).collect();
        }
        for (variable, _) in changes.iter().filter(|&(variable, value)| model.get(variable) != Some(value)) {
            self.doubtful.extend(self.users.get(&variable).into_iter().flatten());
        }
        model.extend(changes);
        self.evaluator = Evaluator::default();
        Ok(())
    }

    pub fn rename(&mut self, images: &TermMap<Term>) {
        let renamed = self.model.take().map(|old| {
            let mut model = Model::default();
            for (variable, value) in
                old.iter().filter(|(_, value)| !matches!(value, Value::Lang(_) | Value::Other(_)))
            {
                images.get(&variable).inspect(|&&image| model.set(image, value.clone()));
            }
            model
        });
        *self = Candidate { model: renamed, ..Candidate::default() };
    }

    /// The term's value, or the name of the construct that leaves it without one.
    pub fn evaluate(&mut self, terms: &mut Terms, term: Term) -> Ticked<Result<Value, String>> {
        let value = self.evaluator.evaluate(terms, self.model.get_or_insert_default(), term)?;
        Ok(value.map_err(|undefined| undefined.construct(terms)))
    }

    /// The positions of the goals that the model does not satisfy. The other methods then speak of these goals.
    pub fn violated(&mut self, terms: &mut Terms, goals: &[Term]) -> Ticked<Vec<usize>> {
        self.follow(goals);
        self.doubtful.sort_unstable();
        self.doubtful.dedup();
        let mut violated = Vec::new();
        for position in self.doubtful.clone() {
            if self.evaluate(terms, goals[position])? != Ok(Value::Bool(true)) {
                violated.push(position);
            }
        }
        self.doubtful.clone_from(&violated);
        Ok(violated)
    }

    /// Whether there is a model, and it satisfies the goals. The newest are the likeliest to fail, and come first.
    pub fn satisfies(&mut self, terms: &mut Terms, goals: &[Term]) -> Ticked<bool> {
        self.follow(goals);
        // An evaluator follows only so many recursive calls in its life.
        self.evaluator = Evaluator::default();
        while let Some(&position) = self.doubtful.last().filter(|_| self.model.is_some()) {
            if self.evaluate(terms, goals[position])? != Ok(Value::Bool(true)) {
                return Ok(false);
            }
            self.doubtful.pop();
        }
        Ok(self.model.is_some())
    }

    fn follow(&mut self, goals: &[Term]) {
        let shared = shared_prefix(&self.goals, goals);
        for variable in self.variables.drain(shared.min(self.variables.len())..).flatten() {
            self.users.entry(variable).or_default().pop();
        }
        self.goals.splice(shared.., goals[shared..].iter().copied());
        self.doubtful.retain(|&position| position < shared);
        self.doubtful.extend(shared..goals.len());
    }

    /// Must come before [`Candidate::variables_of`] and [`Candidate::users_of`].
    pub fn index(&mut self, terms: &Terms) -> Ticked<()> {
        while let Some(&goal) = self.goals.get(self.variables.len()) {
            let variables = terms.variables(&[goal])?;
            charge(variables.len())?;
            variables
                .iter()
                .for_each(|&variable| self.users.entry(variable).or_default().push(self.variables.len()));
            self.variables.push(variables);
        }
        Ok(())
    }

    pub fn variables_of(&self, position: usize) -> &[Term] {
        &self.variables[position]
    }

    pub fn users_of(&self, variable: Term) -> &[usize] {
        &self.users[&variable]
    }
}

pub(super) fn shared_prefix(first: &[Term], second: &[Term]) -> usize {
    first.iter().zip(second).take_while(|(one, other)| one == other).count()
}
