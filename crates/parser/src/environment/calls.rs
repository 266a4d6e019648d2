//! Applying what a name stands for to its arguments.

use plait_expand::{Built, Misuse, definition};
use plait_term::{Op, Sort, Term, Terms};

use super::{Callee, Definition, Environment};
use crate::signature::{Signature, Slot};
use crate::tables::{call_overloaded, overloads, update};

impl Environment {
    /// The result has the sort, if one is given, and never one that Plait cannot compare.
    #[inline]
    pub(crate) fn call(&self, terms: &mut Terms, callee: Callee, sort: Option<Sort>, args: &[Term]) -> Built {
        let term = match callee {
            Callee::Definition(index) if args.is_empty() && self.definitions[index].is_constant() => {
                self.definitions[index].body
            }
            Callee::Operator(operator, _)
                if !operator.is_ascribed && operator.signature.plainly_fits(terms, args) =>
            {
                let built = (operator.build)(terms, args)?;
                definition::keep_operands(terms, built, args)?
            }
            _ => self.call_otherwise(terms, callee, sort, args)?,
        };
        if sort.is_none() && terms.sort(term).is_core() { Ok(term) } else { ascribe(terms, term, sort) }
    }

    fn call_otherwise(&self, terms: &mut Terms, callee: Callee, sort: Option<Sort>, args: &[Term]) -> Built {
        Ok(match callee {
            Callee::Definition(index) => self.call_defined(terms, index, args)?,
            Callee::Operator(operator, spelling) => {
                let built = match operator.signature.check(terms, args) {
                    Ok(()) if !operator.is_ascribed => (operator.build)(terms, args)?,
                    _ => {
                        call_overloaded(terms, operator.names[usize::from(spelling)].as_bytes(), sort, args)?
                    }
                };
                definition::keep_operands(terms, built, args)?
            }
            Callee::Member(name) => self.members.apply(terms, name, args, sort).or_else(|misuse| {
                call_overloaded(terms, self.members.names().nth(name).unwrap_or_default(), sort, args)
                    .or(Err(misuse))
            })?,
            Callee::Tester(name) => self.members.test(terms, name, args)?,
            Callee::Updater(name) => {
                Signature::Slots(&[Slot::Any, Slot::Any]).check(terms, args)?;
                let field = self.members.apply(terms, name, &args[..1], None)?;
                let Op::Field(selector) = terms.op(field) else {
                    return Err(Misuse::Slip(None, "expected a selector".into()));
                };
                update(terms, selector, args[0], args[1])?
            }
        })
    }

    /// Of the definitions with one name, the one whose parameters fit, and else the first.
    fn call_defined(&self, terms: &mut Terms, index: usize, args: &[Term]) -> Built {
        let (name, first) = self.definitions.get_index(index).expect("a callee is defined");
        let fits = |definition: &&Definition| {
            definition
                .parameters
                .iter()
                .map(|&parameter| terms.sort(parameter))
                .eq(args.iter().map(|&arg| terms.sort(arg)))
        };
        let chosen = Some(first).filter(fits).or_else(|| self.namesakes(name).find(fits)).unwrap_or(first);
        chosen.apply(terms, args).map_err(|misuse| self.doubted(index, args, misuse))
    }

    /// What looks like a slip may be a partial application, or be meant for the operator of the same name.
    #[cold]
    fn doubted(&self, index: usize, args: &[Term], misuse: Misuse) -> Misuse {
        let (name, definition) = self.definitions.get_index(index).expect("a callee is defined");
        let is_overloaded = overloads(name).next().is_some()
            || self.members.find(name).is_some()
            || self.namesakes(name).count() > 1;
        match misuse {
            Misuse::Slip(argument, message) if is_overloaded || args.len() < definition.parameters.len() => {
                argument
                    .map_or(Misuse::Application(message.clone()), |index| Misuse::Argument(index, message))
            }
            other => other,
        }
    }
}

/// Checks the sort of a term: that it is the given one, if there is one, and that Plait can compare its values.
pub(crate) fn ascribe(terms: &Terms, term: Term, sort: Option<Sort>) -> Built {
    match (terms.sort(term), sort) {
        (found, Some(sort)) if found != sort => {
            let [sort, found] = [sort, found].map(|sort| terms.sorts.name(sort));
            Err(Misuse::Slip(None, format!("expected a term of sort {sort}, not {found}")))
        }
        (found, _) if terms.sorts.is_foreign(found) => {
            Err(Misuse::Unsupported(format!("the sort {}", terms.sorts.name(found))))
        }
        _ => Ok(term),
    }
}
