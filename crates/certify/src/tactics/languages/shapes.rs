//! How a language passes from the arguments of a function to its result, and back.

use plait_budget::Ticked;
use plait_check::{Function, Term};

use super::facts::{Fact, Facts};
use super::memberships::language_in;
use crate::lemma::{Axiom, schema};
use crate::store::Store;

#[derive(Clone, Copy)]
pub enum Shape {
    Unknown,
    Literal,
    /// The first part, and all the others.
    Concat([Term; 2]),
    Substring(Term),
    Numeral(Term),
    /// The subject and the replacement.
    Replace([Term; 2], Replacer),
}

#[derive(Clone, Copy)]
pub struct Replacer {
    /// A ground language.
    pattern: Term,
    is_repeated: bool,
}

impl Shape {
    pub fn of(store: &mut Store, string: Term) -> Ticked<Shape> {
        use Function::*;
        let Some(function) = store.function(string) else {
            return Ok(if store.is_word(string) { Shape::Literal } else { Shape::Unknown });
        };
        let args = store.args(string);
        let pattern = match function {
            Concat => return Ok(Shape::Concat([args[0], store.concat(&args[1..])?])),
            Substr => return Ok(Shape::Substring(args[0])),
            FromInt => return Ok(Shape::Numeral(args[0])),
            Replace | ReplaceAll if store.is_word(args[1]) => store.only(args[1])?,
            ReplaceRe | ReplaceReAll if store.is_ground(args[1])? => args[1],
            _ => return Ok(Shape::Unknown),
        };
        let is_repeated = matches!(function, ReplaceAll | ReplaceReAll);
        Ok(Shape::Replace([args[0], args[2]], Replacer { pattern, is_repeated }))
    }

    pub fn parts(&self) -> &[Term] {
        match self {
            Shape::Unknown | Shape::Literal | Shape::Numeral(_) => &[],
            Shape::Concat(parts) | Shape::Replace(parts, _) => parts,
            Shape::Substring(subject) => std::slice::from_ref(subject),
        }
    }

    pub fn halves(self) -> Option<[Term; 2]> {
        if let Shape::Concat(halves) = self { Some(halves) } else { None }
    }

    /// The language of the string, from those of its parts.
    pub fn forward(
        self,
        store: &mut Store,
        facts: &mut Facts,
        string: Term,
        parts: Vec<Fact>,
    ) -> Ticked<Option<Fact>> {
        let known = facts.languages(&parts);
        let (language, axioms) = match self {
            Shape::Unknown => return Ok(None),
            Shape::Literal => (store.only(string)?, vec![schema("in-word", [string, string])]),
            Shape::Concat([first, rest]) => {
                (store.sequence(&known)?, vec![schema("in-concat", [first, rest, known[0], known[1]])])
            }
            Shape::Substring(_) => {
                let all = store.all_words()?;
                let prefixes = store.apply(Function::ReBefore, &[known[0], all])?;
                let args = [store.args(string), known].concat();
                (store.apply(Function::ReAfter, &[all, prefixes])?, vec![Axiom::Schema("in-substr", args)])
            }
            Shape::Numeral(number) => {
                (language_in(store, "from-int-form", &[number])?, vec![schema("from-int-form", [number])])
            }
            Shape::Replace([subject, replacement], Replacer { pattern, is_repeated }) => {
                let (function, name) = if is_repeated {
                    (Function::ReImageAll, "in-image-all")
                } else {
                    (Function::ReImage, "in-image")
                };
                let image = store.apply(function, &[known[0], pattern, known[1]])?;
                let mut axioms = respelling(store, string, pattern, image, false)?;
                axioms.push(schema(name, [subject, pattern, replacement, known[0], known[1]]));
                (image, axioms)
            }
        };
        Ok(Some(facts.derive(string, language, parts, axioms)))
    }

    /// The language of one part, from those of the string and of the other part.
    pub fn backward(
        self,
        store: &mut Store,
        facts: &mut Facts,
        part: usize,
        whole: Fact,
        other: Fact,
    ) -> Ticked<Option<Fact>> {
        let [target, known] = [whole, other].map(|fact| facts.language(fact));
        let (language, axioms) = match (self, part) {
            (Shape::Concat([first, rest]), 0) => (
                store.apply(Function::ReBefore, &[target, known])?,
                vec![schema("in-before", [first, rest, target, known])],
            ),
            (Shape::Concat([first, rest]), _) => (
                store.apply(Function::ReAfter, &[known, target])?,
                vec![schema("in-after", [first, rest, known, target])],
            ),
            (Shape::Replace([subject, replacement], Replacer { pattern, is_repeated }), 0) => {
                let (function, name) = if is_repeated {
                    (Function::ReSourceAll, "in-source-all")
                } else {
                    (Function::ReSource, "in-source")
                };
                let mut axioms = respelling(store, facts.string(whole), pattern, target, true)?;
                axioms.push(schema(name, [subject, pattern, replacement, target, known]));
                (store.apply(function, &[target, pattern, known])?, axioms)
            }
            _ => return Ok(None),
        };
        Ok(Some(facts.derive(self.parts()[part], language, vec![whole, other], axioms)))
    }
}

/// Carries a membership between the replacement of a literal and that of its language.
fn respelling(
    store: &mut Store,
    string: Term,
    pattern: Term,
    language: Term,
    is_known: bool,
) -> Ticked<Vec<Axiom>> {
    let (function, name) = match store.function(string) {
        Some(Function::Replace) => (Function::ReplaceRe, "replace-as-language"),
        Some(Function::ReplaceAll) => (Function::ReplaceReAll, "replace-all-as-language"),
        _ => return Ok(Vec::new()),
    };
    let args = store.args(string);
    let respelt = store.apply(function, &[args[0], pattern, args[2]])?;
    let [from, to] = if is_known { [string, respelt] } else { [respelt, string] };
    Ok(vec![Axiom::Schema(name, args), schema("in-equal", [from, to, language])])
}
