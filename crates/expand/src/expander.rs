//! Spelling out the deferred terms of the formulas that are to be decided.
//!
//! Among those formulas, an equation `(= r regex)` tells the capture functions what the constant `r` looks like.
//! What cannot be spelt out becomes opaque, so a refutation stands and a model must do without it.

use plait_budget::{Stop, Ticked, deeper, tick};
use plait_rules::table::query::{ASSERT_DOMAIN, EXPAND_DEFINITION, SPELL_OUT_REGEX};
use plait_rules::{detail, log};
use plait_term::{Args, Deferred, Op, Sort, Term, TermMap, TermSet, Terms};

use crate::references::{definitions_in, has_references, holds_reference, join_patterns};
use crate::relation::Related;
use crate::{Misuse, capture, regex, runs};

/// Nested definitions can double in size with each line.
const MOST_NEW_TERMS: usize = 1 << 22;
const TOO_LARGE: &str = "definitions that expand to more than 4194304 terms";

/// Remembers its results while the defining equations stay the same, so that checks share their terms.
#[derive(Default)]
pub struct Expander {
    equations: Vec<[Term; 2]>,
    /// For each constant that has been looked up, the ground regex that an equation gives it.
    regexes: TermMap<Option<Term>>,
    images: TermMap<Image>,
    formulas: TermMap<Term>,
    /// The size of the store at which the current formula is given up.
    ceiling: usize,
}

#[derive(Clone, Copy)]
struct Image {
    value: Term,
    /// What an assertion that mentions the term also says.
    condition: Term,
}

impl Expander {
    /// What these formulas, asserted together, say in the core language.
    pub fn formulas(&mut self, terms: &mut Terms, formulas: &[Term]) -> Ticked<Vec<Term>> {
        let has_relations = terms.functions_of_type::<Related>().next().is_some();
        let has_references = has_references(terms);
        if !has_relations && !has_references && !formulas.iter().any(|&formula| terms.holds_deferred(formula))
        {
            return Ok(formulas.to_vec());
        }
        self.read_equations(terms, formulas);
        let mut expanded = Vec::with_capacity(formulas.len());
        for &formula in formulas {
            if !self.formulas.contains_key(&formula) {
                let Image { value, condition } = self.whole(terms, formula)?;
                let mut result = terms.and(&[value, condition]);
                if condition != Term::TRUE {
                    ASSERT_DOMAIN.require()?;
                    log::describe(|| detail![condition]);
                }
                if has_references {
                    result = self.resolve_references(terms, result)?;
                }
                if has_relations {
                    result = runs::strengthen(terms, result)?;
                }
                self.formulas.insert(formula, result);
            }
            expanded.push(self.formulas[&formula]);
        }
        if has_references {
            self.hide_definitions(terms, formulas, &mut expanded)?;
        }
        Ok(expanded)
    }

    /// What a term stands for where these formulas hold.
    pub fn term(&mut self, terms: &mut Terms, formulas: &[Term], term: Term) -> Ticked<Term> {
        self.read_equations(terms, formulas);
        let value = self.whole(terms, term)?.value;
        if has_references(terms) { self.resolve_references(terms, value) } else { Ok(value) }
    }

    /// Whether [`Expander::term`] may make something else of the term.
    pub fn may_change(terms: &Terms, term: Term) -> bool {
        terms.holds_deferred(term) || !terms.is_var(term) && has_references(terms)
    }

    /// The body of a recursive function, which is unfolded long after any expansion.
    pub fn body(terms: &mut Terms, body: Term) -> Ticked<Term> {
        let Image { value, condition } = Expander::default().whole(terms, body)?;
        Ok(match condition {
            Term::TRUE if has_references(terms) => Expander::default().resolve_references(terms, value)?,
            Term::TRUE => value,
            _ => terms.opaque("str.extract in a recursive function", terms.sort(value), &[value]),
        })
    }

    fn read_equations(&mut self, terms: &Terms, formulas: &[Term]) {
        let equations: Vec<_> = formulas.iter().flat_map(|&formula| definitions_in(terms, formula)).collect();
        if equations != self.equations {
            *self = Expander { equations, ..Expander::default() };
        }
    }

    fn whole(&mut self, terms: &mut Terms, term: Term) -> Ticked<Image> {
        self.ceiling = terms.count() + MOST_NEW_TERMS;
        match self.image(terms, term) {
            Err(Stop::Limit(TOO_LARGE)) => {
                self.images = TermMap::default();
                Ok(Image { value: terms.opaque(TOO_LARGE, terms.sort(term), &[]), condition: Term::TRUE })
            }
            result => result,
        }
    }

    fn image(&mut self, terms: &mut Terms, term: Term) -> Ticked<Image> {
        if !terms.holds_deferred(term) {
            return Ok(Image { value: term, condition: Term::TRUE });
        } else if let Some(&image) = self.images.get(&term) {
            return Ok(image);
        } else if terms.count() > self.ceiling {
            return Err(Stop::Limit(TOO_LARGE));
        }
        tick()?;
        let (op, args) = (terms.op(term), terms.copy_args(term));
        // The body of a function and its parameters are not operands.
        let first = if op == Op::Deferred(Deferred::Instance) { args.len().div_ceil(2) } else { 0 };
        let (mut values, mut conditions) = (Args::from_slice(&args[..first]), Args::new());
        for &arg in &args[first..] {
            let Image { value, condition } = deeper(|| self.image(terms, arg))?;
            values.push(value);
            conditions.push(condition);
        }
        let value = match op {
            Op::Deferred(Deferred::Partial) => {
                conditions.push(values[1]);
                values[0]
            }
            Op::Deferred(deferred) => {
                let step = self.step(terms, deferred, &values)?;
                let Image { value, condition } = deeper(|| self.image(terms, step))?;
                conditions.push(condition);
                value
            }
            // A condition on a bound variable cannot be asserted outside. The operands keep it a function of them.
            Op::Forall(_) if conditions.iter().any(|&condition| condition != Term::TRUE) => {
                conditions.clear();
                let quantifier = terms.app(op, &values);
                terms.opaque("str.extract under a quantifier", Sort::Bool, &[quantifier])
            }
            _ => terms.app(op, &values),
        };
        conditions.sort_unstable();
        conditions.dedup();
        let image = Image { value, condition: terms.and(&conditions) };
        self.images.insert(term, image);
        Ok(image)
    }

    /// Removes one deferred operator from operands that have none.
    fn step(&mut self, terms: &mut Terms, deferred: Deferred, args: &[Term]) -> Ticked<Term> {
        let build = match deferred {
            Deferred::Partial | Deferred::Folded => return Ok(args[0]),
            Deferred::Instance => {
                EXPAND_DEFINITION.require()?;
                let (parameters, arguments) = args[1..].split_at(args.len() / 2);
                return terms.instantiate(parameters, args[0], arguments);
            }
            Deferred::CaseInsensitive => regex::closed_under_case,
            Deferred::ReplaceCaptures => capture::replace_first,
            Deferred::ReplaceAllCaptures => capture::replace_each,
            Deferred::Extract => capture::extract_group,
        };
        let mut spelt_out = Args::from_slice(args);
        for arg in &mut spelt_out {
            if terms.sort(*arg) == Sort::RegLan {
                *arg = self.spelt_out(terms, *arg)?;
            }
        }
        match build(terms, &spelt_out) {
            Ok(term) => Ok(term),
            Err(Misuse::Stopped(stop)) => Err(stop),
            Err(misuse) => {
                let value = terms.opaque(&misuse.to_string(), terms.sort(args[0]), &[]);
                if deferred != Deferred::Extract {
                    return Ok(value);
                }
                let domain = terms.opaque(&misuse.to_string(), Sort::Bool, &[]);
                Ok(terms.app(Op::Deferred(Deferred::Partial), &[value, domain]))
            }
        }
    }

    /// The regex with each constant that an equation defines replaced by its definition.
    fn spelt_out(&mut self, terms: &mut Terms, regex: Term) -> Ticked<Term> {
        let mut definitions = TermMap::default();
        for constant in terms.variables(&[regex])? {
            if let Some(definition) = deeper(|| self.definition_of(terms, constant))? {
                definitions.insert(constant, definition);
            }
        }
        terms.substitute(regex, &mut definitions)
    }

    /// By the first equation that gives the constant a ground regex.
    fn definition_of(&mut self, terms: &mut Terms, constant: Term) -> Ticked<Option<Term>> {
        if let Some(&known) = self.regexes.get(&constant) {
            return Ok(known);
        }
        // A definition that leads back to the constant finds none.
        self.regexes.insert(constant, None);
        let found = self.search_equations(terms, constant);
        match found {
            Ok(definition) => self.regexes.insert(constant, definition),
            Err(_) => self.regexes.remove(&constant),
        };
        found
    }

    fn search_equations(&mut self, terms: &mut Terms, constant: Term) -> Ticked<Option<Term>> {
        for [_, regex] in self.equations.clone().into_iter().filter(|&[defined, _]| defined == constant) {
            let regex = self.image(terms, regex)?.value;
            let regex = self.spelt_out(terms, regex)?;
            if terms.is_ground(regex) {
                SPELL_OUT_REGEX.require()?;
                log::describe(|| detail![constant, " is ", regex]);
                return Ok(Some(regex));
            }
        }
        Ok(None)
    }

    /// An equation that gives a constant a `re.reference` stands only for a template. If the constant may be used as a
    /// language, the equation would give it a wrong one.
    fn hide_definitions(
        &mut self,
        terms: &mut Terms,
        formulas: &[Term],
        expanded: &mut [Term],
    ) -> Ticked<()> {
        let mut uses = Vec::new();
        for &formula in formulas {
            if definitions_in(terms, formula).next().is_none() {
                uses.push(self.whole(terms, formula)?.value);
            }
        }
        let used: TermSet = terms.post_order(&uses)?.into_iter().collect();
        let has_recursion = used
            .iter()
            .any(|&part| matches!(terms.op(part), Op::Call(function) if terms.recursive(function).is_some()));
        for (&formula, result) in formulas.iter().zip(expanded) {
            for [constant, _] in definitions_in(terms, formula) {
                if let Some(regex) = self.definition_of(terms, constant)?
                    && (has_recursion || used.contains(&constant))
                    && holds_reference(terms, &[regex])?
                {
                    *result = terms.opaque("a RegLan constant with a back-reference", Sort::Bool, &[]);
                }
            }
        }
        Ok(())
    }

    fn with_patterns(&mut self, terms: &mut Terms, term: Term) -> Ticked<Term> {
        join_patterns(terms, term, |terms, regex| self.spelt_out(terms, regex))
    }

    /// The term with no `re.reference` that is used as a language.
    fn resolve_references(&mut self, terms: &mut Terms, term: Term) -> Ticked<Term> {
        let joined = self.with_patterns(terms, term)?;
        let is_stray = self.refers_back(terms, joined)?;
        Ok(if is_stray { terms.opaque("a back-reference", terms.sort(term), &[joined]) } else { joined })
    }

    /// Whether the formula uses a reference as a language, be it through a constant.
    fn refers_back(&mut self, terms: &mut Terms, formula: Term) -> Ticked<bool> {
        let mut roots = vec![formula];
        for variable in terms.variables(&[formula])? {
            roots.extend(self.definition_of(terms, variable)?);
        }
        let is_definition = |[constant, regex]: [Term; 2]| {
            let is_alone = self.equations.iter().filter(|&&[defined, _]| defined == constant).count() == 1;
            is_alone && !terms.is_var(regex) && self.regexes[&constant].is_some()
        };
        Ok(!definitions_in(terms, formula).any(is_definition) && holds_reference(terms, &roots)?)
    }
}
