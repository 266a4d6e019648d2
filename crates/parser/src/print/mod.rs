//! Terms and values as SMT-LIB text that reads back the same.
//!
//! A compound that is used twice gets a name, so the text is linear in the DAG. Nothing recurses.

mod atoms;
mod layout;
mod shapes;

use std::fmt::Write;

use plait_budget::{Stop, Ticked};
use plait_term::{Op, Sort, Term, Terms, Value};
use rustc_hash::{FxHashMap, FxHashSet};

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
    commands(terms, Layout::default(), assertions)
}

/// Like [`script`], to follow commands that have `declared` some symbols and `taken` some names. A function that is
/// neither standard nor among those is declared, so nothing is known of it.
pub fn sequel(
    terms: &mut Terms,
    assertions: &[Term],
    mut declared: FxHashMap<Op, String>,
    taken: FxHashSet<String>,
) -> Ticked<String> {
    declared.retain(|op, _| !matches!(op, Op::Apply(function) if function.is_built_in()));
    let (mut layout, mut text) = (Layout::after(declared, taken), String::new());
    for part in terms.post_order(assertions)? {
        let wanted = match terms.op(part) {
            op if layout.is_declared(op) => continue,
            Op::Call(name) | Op::Opaque(name) => terms.declaration(name).name.to_string(),
            Op::Apply(function) if !function.is_built_in() => terms.function(function).name().to_owned(),
            Op::Deferred(_) | Op::Pattern(_) => return Err(Stop::Limit("a pattern has no text in SMT-LIB")),
            _ => continue,
        };
        text += &declaration(terms, &layout.declare(terms.op(part), &wanted), terms.args(part), part);
    }
    Ok(text + &commands(terms, layout, assertions)?)
}

/// The line that declares a function from the sorts of some terms to the sort of another.
pub fn declaration(terms: &Terms, name: &str, arguments: &[Term], result: Term) -> String {
    let sort = |&term: &Term| terms.sorts.name(terms.sort(term)).to_string();
    let arguments: Vec<String> = arguments.iter().map(sort).collect();
    format!("(declare-fun {name} ({}) {})\n", arguments.join(" "), sort(&result))
}

fn commands(terms: &mut Terms, layout: Layout, assertions: &[Term]) -> Ticked<String> {
    let roots: Vec<Item> = assertions.iter().map(|&assertion| Item::Term(assertion)).collect();
    let mut layout = layout.with(terms, &roots)?;
    let mut text = String::new();
    let is_new = |&variable: &Term| !layout.is_bound(variable) && !layout.is_declared(terms.op(variable));
    for variable in terms.variables(assertions)?.into_iter().filter(is_new) {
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
