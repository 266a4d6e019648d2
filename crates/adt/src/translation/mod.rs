//! From formulas on strings to formulas on lists.
//!
//! A model of the strings extends to one of the goals. The converse fails only where a predicate of [`States`] has no
//! definition yet, or a string function has none at all.

mod functions;
mod regexes;

use plait_budget::{Stop, Ticked};
use plait_rules::table::adt::{DEFINE_ON_LISTS, SIZE_BY_INDUCTION, STRINGS_AS_LISTS};
use plait_rules::{detail, log};
use plait_term::{Args, Evaluator, Function, Model, Op, Sort, Symbol, Term, TermMap, Terms};
use rustc_hash::FxHashMap;

use crate::library::Library;
use crate::states::States;

const NOT_CORE: Stop = Stop::Limit("an operator that has no definition on lists");

pub(crate) struct Translation {
    pub goals: Vec<Term>,
    pub states: States,
    library: Library,
    /// Whether to state what only induction could show of sizes.
    states_sizes: bool,
    /// Of each term that is no regex.
    images: TermMap<Term>,
    /// For each regex that holds a variable, the predicate that a list is in it.
    predicates: TermMap<Symbol>,
    /// A substitution of expressions for some applications of `size`.
    sizes: TermMap<Term>,
    variables: Vec<Term>,
    /// By the function and those of its parameters that are not passed as arguments.
    functions: FxHashMap<(Function, Args), StandIn>,
    /// The applications of functions that have no definition.
    undefined: Vec<Term>,
}

/// The uninterpreted function that stands for a string function.
#[derive(Clone, Copy)]
struct StandIn {
    symbol: Symbol,
    /// The predicate that relates a subject to its result, if the function has a transducer.
    graph: Option<Symbol>,
}

impl Translation {
    pub fn new(terms: &mut Terms, states_sizes: bool) -> Ticked<Translation> {
        let library = Library::new(terms)?;
        Ok(Translation {
            goals: Vec::new(),
            states: States::new(library.lists),
            library,
            states_sizes,
            images: TermMap::default(),
            predicates: TermMap::default(),
            sizes: TermMap::default(),
            variables: Vec::new(),
            functions: FxHashMap::default(),
            undefined: Vec::new(),
        })
    }

    pub fn assert(&mut self, terms: &mut Terms, formula: Term) -> Ticked<()> {
        let is_done = |term| {
            self.images.contains_key(&term)
                || self.predicates.contains_key(&term)
                || terms.as_lang(term).is_some()
        };
        for term in terms.post_order_except(&[formula], is_done)? {
            if terms.sort(term) == Sort::RegLan {
                let predicate = self.define_regex(terms, term)?;
                self.predicates.insert(term, predicate);
            } else {
                let image = self.translate(terms, term)?;
                self.images.insert(term, image);
            }
        }
        self.goals.push(self.images[&formula]);
        Ok(())
    }

    /// The values of the variables, from a model of the goals.
    pub fn model(&self, terms: &mut Terms, of_lists: &Model) -> Ticked<Model> {
        let (mut model, mut evaluator) = (Model::default(), Evaluator::default());
        for &variable in &self.variables {
            let value = evaluator.value(terms, of_lists, self.images[&variable])?;
            match terms.sort(variable) == Sort::String {
                true => model.set(variable, self.library.lists.word(terms, value.other())?),
                false => model.set(variable, value),
            }
        }
        Ok(model)
    }

    /// The image of a term whose arguments have been translated.
    fn translate(&mut self, terms: &mut Terms, term: Term) -> Ticked<Term> {
        use Op::*;
        let (op, args) = (terms.op(term), terms.copy_args(term));
        let is_on_strings = args.last().is_some_and(|&last| terms.sort(last) == Sort::String);
        let name = match op {
            Var(_) => return self.variable(terms, term),
            Str(_) => return self.word(terms, term),
            InRe => return self.membership(terms, args[0], args[1]),
            Apply(function) => return self.application(terms, function, term),
            Concat => return self.concatenation(terms, &args),
            Eq if is_on_strings => "list.=",
            Ite if is_on_strings => "list.ite",
            Len => "list.len",
            Substr => "list.substr",
            IndexOf => "list.indexof",
            Contains => "list.contains",
            PrefixOf => "list.prefixof",
            SuffixOf => "list.suffixof",
            StrLt => "list.<",
            ToInt => "list.to_int",
            FromInt => "list.from_int",
            ToCode => "list.to_code",
            FromCode => "list.from_code",
            Bool(_) | Int(_) | Not | And | Or | Ite | Eq | Le | Add | Mul | Div | Mod => {
                return Ok(terms.build(op, &self.images_of(&args)?));
            }
            _ => return Err(NOT_CORE),
        };
        self.operator(terms, name, &self.images_of(&args)?)
    }

    fn images_of(&self, originals: &[Term]) -> Ticked<Args> {
        originals.iter().map(|original| self.images.get(original).copied().ok_or(NOT_CORE)).collect()
    }

    fn variable(&mut self, terms: &mut Terms, variable: Term) -> Ticked<Term> {
        self.variables.push(variable);
        if terms.sort(variable) != Sort::String {
            return Ok(variable);
        }
        STRINGS_AS_LISTS.require()?;
        let list = terms.variable("list", self.library.lists.sort);
        log::describe(|| detail![variable, " becomes ", list]);
        self.measure(terms, list)
    }

    fn word(&mut self, terms: &mut Terms, constant: Term) -> Ticked<Term> {
        let word = terms.as_word(constant).expect("it is a literal").clone();
        let (list, size) = (self.library.lists.constant(terms, &word)?, terms.int(word.len()));
        self.set_size(terms, list, size)
    }

    fn concatenation(&mut self, terms: &mut Terms, parts: &[Term]) -> Ticked<Term> {
        let mut parts = self.images_of(parts)?;
        let last = parts.pop().expect("it has parts");
        parts.into_iter().rev().try_fold(last, |rest, part| self.operator(terms, "list.++", &[part, rest]))
    }

    /// Applies an operator of the library, and asserts what the library knows of the result.
    fn operator(&mut self, terms: &mut Terms, name: &str, args: &[Term]) -> Ticked<Term> {
        DEFINE_ON_LISTS.require()?;
        let result = self.library.call(terms, name, args)?;
        let result = terms.substitute(result, &mut self.sizes)?;
        let with_result = [&[result], args].concat();
        let axiom = self.library.call_if_defined(terms, &format!("{name}.axiom"), &with_result)?;
        let bound = self.by_induction(terms, &format!("{name}.bound"), &with_result)?;
        self.goals.extend(axiom.into_iter().chain(bound));
        if terms.sort(result) != self.library.lists.sort {
            return Ok(result);
        }
        match self.by_induction(terms, &format!("{name}.size"), args)? {
            Some(size) => self.set_size(terms, result, size),
            None => self.measure(terms, result),
        }
    }

    fn by_induction(&mut self, terms: &mut Terms, name: &str, args: &[Term]) -> Ticked<Option<Term>> {
        let stated = self.library.call_if_defined(terms, name, args)?.filter(|_| self.may_state_size());
        stated.map(|stated| terms.substitute(stated, &mut self.sizes)).transpose()
    }

    fn may_state_size(&self) -> bool {
        self.states_sizes && SIZE_BY_INDUCTION.applies()
    }

    fn size(&mut self, terms: &mut Terms, list: Term) -> Ticked<Term> {
        let size = self.library.call(terms, "size", &[list])?;
        Ok(self.sizes.get(&size).copied().unwrap_or(size))
    }

    /// Returns the list, like [`Translation::measure`].
    fn set_size(&mut self, terms: &mut Terms, list: Term, size: Term) -> Ticked<Term> {
        self.sizes.insert(self.library.call(terms, "size", &[list])?, size);
        Ok(list)
    }

    /// Asserts that the list is a string of its size.
    fn measure(&mut self, terms: &mut Terms, list: Term) -> Ticked<Term> {
        let size = self.size(terms, list)?;
        self.goals
            .extend([terms.le(Term::ZERO, size), self.library.call(terms, "is-string", &[list, size])?]);
        Ok(list)
    }
}
