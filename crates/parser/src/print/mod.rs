//! Terms and values as SMT-LIB text that reads back the same.
//!
//! A compound that is used twice gets a name, so the text is linear in the DAG. Nothing recurses.

mod atoms;
mod layout;
mod shapes;

use std::fmt::Write;

use plait_budget::Ticked;
use plait_term::{Op, Sort, Term, Terms, Value};

pub(crate) use atoms::ROUNDING_MODES;
pub use atoms::{bits, integer, real, string, symbol, unquoted};
use layout::Layout;
use shapes::Item;

/// Few readers of models know `let`, so a value gets one only if it would otherwise have more bytes than this.
const LARGEST_PLAIN_VALUE: usize = 1 << 26;

pub fn value(terms: &mut Terms, value: &Value) -> Ticked<String> {
    Ok(match value {
        Value::Bool(value) => value.to_string(),
        Value::Int(value) => integer(value),
        Value::Str(word) => string(word),
        Value::Lang(re) => return with_lets(terms, Item::Language(*re)),
        Value::Other(constant) => {
            let (root, layout) = (Item::Term(*constant), Layout::of(terms, &[Item::Term(*constant)])?);
            return if layout.written_size(root) <= LARGEST_PLAIN_VALUE {
                layout.text(root)
            } else {
                with_lets(terms, root)
            };
        }
    })
}

pub fn term(terms: &mut Terms, term: Term) -> Ticked<String> {
    with_lets(terms, Item::Term(term))
}

/// Whether the text of a term reads back as the term: it holds nothing opaque, no quantifier, and no function or pattern that
/// only OSTRICH's syntax could spell.
pub fn is_printable(terms: &Terms, term: Term) -> Ticked<bool> {
    Ok(terms.post_order(&[term])?.into_iter().all(|part| match terms.op(part) {
        Op::Opaque(_) | Op::Deferred(_) | Op::Pattern(_) | Op::Forall(_) => false,
        Op::Element(_) => terms.is_constant(part),
        Op::Apply(function) => function.is_built_in(),
        _ => true,
    }))
}

/// Declarations, definitions and assertions, one a line.
pub fn script(terms: &mut Terms, assertions: &[Term]) -> Ticked<String> {
    let roots: Vec<Item> = assertions.iter().map(|&assertion| Item::Term(assertion)).collect();
    let mut layout = Layout::of(terms, &roots)?;
    let mut text = String::new();
    for variable in terms.variables(assertions)?.into_iter().filter(|&variable| !layout.is_bound(variable)) {
        let sort = terms.sorts.name(terms.sort(variable));
        _ = writeln!(text, "(declare-const {} {sort})", layout.text(Item::Term(variable))?);
    }
    for item in layout.shared() {
        let sort =
            terms.sorts.name(if let Item::Term(term) = item { terms.sort(term) } else { Sort::RegLan });
        let (name, body) = layout.name(item)?;
        _ = writeln!(text, "(define-fun {name} () {sort} {body})");
    }
    for root in roots {
        _ = writeln!(text, "(assert {})", layout.text(root)?);
    }
    Ok(text)
}

fn with_lets(terms: &mut Terms, root: Item) -> Ticked<String> {
    let mut layout = Layout::of(terms, &[root])?;
    let shared = layout.shared();
    let mut text = String::new();
    for &item in &shared {
        let (name, body) = layout.name(item)?;
        _ = write!(text, "(let (({name} {body})) ");
    }
    Ok(text + &layout.text(root)? + &")".repeat(shared.len()))
}
