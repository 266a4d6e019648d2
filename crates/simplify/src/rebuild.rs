//! The way back from a model of the simplified formula to a model of the original one.

use plait_automata::{Re, Runs};
use plait_budget::Ticked;
use plait_term::{Evaluator, Model, Term, Terms, Value};

use crate::relation::Relation;

/// A step mentions only variables that are still in the formula after it, so steps are undone last first.
enum Elimination {
    Define {
        variable: Term,
        value: Term,
    },
    /// A word that is too long to be a literal.
    Long {
        variable: Term,
        word: Runs,
    },
    /// Variables and literals, each with its language, whose concatenation `whole` stands for.
    Split {
        whole: Term,
        parts: Vec<(Term, Re)>,
    },
    /// Any word of the language that stands in each relation to its string.
    Choice {
        variable: Term,
        language: Re,
        relations: Vec<(Relation, Term)>,
    },
    /// The strings, each with the formula that says whether it belongs to an open language.
    Language {
        variable: Term,
        members: Vec<(Term, Term)>,
    },
}

#[derive(Default)]
pub struct Rebuilder {
    steps: Vec<Elimination>,
}

impl Rebuilder {
    pub(crate) fn define(&mut self, variable: Term, value: Term) {
        self.steps.push(Elimination::Define { variable, value });
    }

    pub(crate) fn define_long(&mut self, variable: Term, word: Runs) {
        self.steps.push(Elimination::Long { variable, word });
    }

    pub(crate) fn define_parts(&mut self, whole: Term, parts: Vec<(Term, Re)>) {
        self.steps.push(Elimination::Split { whole, parts });
    }

    pub(crate) fn define_choice(&mut self, variable: Term, language: Re, relations: Vec<(Relation, Term)>) {
        self.steps.push(Elimination::Choice { variable, language, relations });
    }

    pub(crate) fn append(&mut self, later: Rebuilder) {
        self.steps.extend(later.steps);
    }

    pub(crate) fn define_language(&mut self, variable: Term, members: Vec<(Term, Term)>) {
        self.steps.push(Elimination::Language { variable, members });
    }

    /// Extends the union of the components' models to the variables that preprocessing removed.
    pub fn rebuild(&self, terms: &mut Terms, mut model: Model) -> Ticked<Model> {
        let mut evaluator = Evaluator::default();
        for step in self.steps.iter().rev() {
            match step {
                Elimination::Define { variable, value } => {
                    match evaluator.long_word(terms, &model, *value)? {
                        Some(word) => model.set_runs(*variable, word)?,
                        None => model.set(*variable, evaluator.value(terms, &model, *value)?),
                    }
                }
                Elimination::Long { variable, word } => model.set_runs(*variable, word.clone())?,
                Elimination::Split { whole, parts } => {
                    let languages: Vec<Re> = parts.iter().map(|&(_, language)| language).collect();
                    if let Some(word) = evaluator.long_word(terms, &model, *whole)? {
                        let pieces = parts.iter().zip(terms.regexes.factorize_runs(&word, &languages)?);
                        let mut pieces = pieces.filter(|(part, _)| terms.is_var(part.0));
                        pieces.try_for_each(|(part, piece)| model.set_runs(part.0, piece))?;
                        continue;
                    }
                    let word = evaluator.value(terms, &model, *whole)?;
                    let pieces = terms.regexes.factorize(word.word(), &languages)?.unwrap_or_default();
                    for (&(part, _), piece) in
                        parts.iter().zip(pieces).filter(|(part, _)| terms.is_var(part.0))
                    {
                        model.set(part, piece);
                    }
                }
                Elimination::Choice { variable, language, relations } => {
                    let mut conditions = vec![*language];
                    for &(relation, other) in relations {
                        let other = evaluator.value(terms, &model, other)?;
                        let other = terms.regexes.word(other.word());
                        conditions.push(relation.to_some_word(other, &mut terms.regexes)?);
                    }
                    let allowed = terms.regexes.inter_all(&conditions);
                    model.set(*variable, terms.regexes.witness(allowed)?.unwrap_or_default());
                }
                Elimination::Language { variable, members } => {
                    let mut words: Vec<Re> = Vec::new();
                    for &(string, belongs) in members {
                        if evaluator.value(terms, &model, belongs)?.bool() {
                            let word = evaluator.value(terms, &model, string)?;
                            words.push(terms.regexes.word(word.word()));
                        }
                    }
                    model.set(*variable, Value::Lang(terms.regexes.union_all(&words)));
                }
            }
        }
        Ok(model)
    }
}
