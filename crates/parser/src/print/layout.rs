//! The text of a DAG, in which what is used twice can be given a name.

use std::fmt::Write;

use plait_budget::{Ticked, charge, reserve, tick};
use plait_term::{Op, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

use super::atoms::symbol;
use super::shapes::{self, Item};

/// Printed as `head` if there are no parts, and as `(head part ...)` otherwise.
struct Shape {
    head: String,
    parts: Vec<Item>,
    uses: usize,
}

#[derive(Default)]
pub(super) struct Layout {
    shapes: FxHashMap<Item, Shape>,
    /// Parts before wholes.
    order: Vec<Item>,
    taken: FxHashSet<String>,
    /// The spelling of the symbols that have been declared.
    declared: FxHashMap<Op, String>,
    /// The bound variables, and all that holds one.
    bound: FxHashSet<Item>,
}

impl Layout {
    pub fn of(terms: &mut Terms, roots: &[Item]) -> Ticked<Layout> {
        Layout::default().with(terms, roots)
    }

    /// An empty layout, for text that follows some declarations.
    pub fn after(declared: FxHashMap<Op, String>, taken: FxHashSet<String>) -> Layout {
        Layout { declared, taken, ..Layout::default() }
    }

    pub fn is_declared(&self, op: Op) -> bool {
        self.declared.contains_key(&op)
    }

    /// Gives a function a name of its own.
    pub fn declare(&mut self, op: Op, wanted: &str) -> String {
        let name = self.unique(wanted);
        self.declared.insert(op, name.clone());
        name
    }

    pub fn with(self, terms: &mut Terms, roots: &[Item]) -> Ticked<Layout> {
        let mut layout = self;
        let mut stack: Vec<_> = roots.iter().rev().map(|&root| (root, false)).collect();
        while let Some((item, entered)) = stack.pop() {
            tick()?;
            if entered {
                if layout.shapes[&item].parts.iter().any(|part| layout.bound.contains(part)) {
                    layout.bound.insert(item);
                }
                layout.order.push(item);
            } else if let Some(shape) = layout.shapes.get_mut(&item) {
                shape.uses += 1;
            } else {
                let (head, parts) = match item {
                    Item::Term(term) => layout.term_shape(terms, term)?,
                    _ => shapes::of(terms, item)?,
                };
                stack.push((item, true));
                stack.extend(parts.iter().rev().map(|&part| (part, false)));
                layout.shapes.insert(item, Shape { head, parts, uses: 1 });
            }
        }
        Ok(layout)
    }

    /// The items worth a name: used twice, and with a compound part.
    pub fn shared(&self) -> Vec<Item> {
        let is_nested = |shape: &Shape| shape.parts.iter().any(|part| !self.shapes[part].parts.is_empty());
        let is_shared = |item: &Item| {
            self.shapes[item].uses > 1 && is_nested(&self.shapes[item]) && !self.bound.contains(item)
        };
        self.order.iter().copied().filter(is_shared).collect()
    }

    /// Returns a new name and the text that it stands for from now on.
    pub fn name(&mut self, item: Item) -> Ticked<(String, String)> {
        let body = self.text(item)?;
        let name = self.unique(&format!("t!{}", self.taken.len()));
        self.shapes.insert(item, Shape { head: name.clone(), parts: Vec::new(), uses: 1 });
        Ok((name, body))
    }

    /// Variables made by the solver may share a name, and one from the library may have a bar, which nothing can quote.
    fn unique(&mut self, wanted: &str) -> String {
        let mut name = wanted.replace('|', "_");
        while !self.taken.insert(name.clone()) {
            _ = write!(name, "!{}", self.taken.len());
        }
        symbol(&name).into_owned()
    }

    pub fn text(&self, root: Item) -> Ticked<String> {
        let mut text = String::new();
        // `None` closes a parenthesis.
        let mut stack = vec![Some(root)];
        while let Some(next) = stack.pop() {
            let Some(Shape { head, parts, .. }) = next.map(|item| &self.shapes[&item]) else {
                text.push(')');
                continue;
            };
            if !text.is_empty() {
                text.push(' ');
            }
            if !parts.is_empty() {
                text.push('(');
                stack.push(None);
                stack.extend(parts.iter().rev().copied().map(Some));
            }
            charge(1 + head.len() / 16)?;
            if text.capacity() - text.len() < head.len() {
                reserve(2 * (text.len() + head.len()))?;
            }
            text.push_str(head);
        }
        Ok(text)
    }

    /// About how many bytes the text has if nothing is named.
    pub fn written_size(&self, root: Item) -> usize {
        let mut sizes = FxHashMap::<Item, usize>::default();
        for &item in &self.order {
            let size = self.shapes[&item]
                .parts
                .iter()
                .fold(self.shapes[&item].head.len() + 3, |size: usize, part| {
                    size.saturating_add(sizes.get(part).map_or(1, |&size| size))
                });
            sizes.insert(item, size);
        }
        sizes[&root]
    }

    pub fn is_bound(&self, variable: Term) -> bool {
        self.bound.contains(&Item::Term(variable))
    }

    /// Variables get their names here.
    fn term_shape(&mut self, terms: &mut Terms, term: Term) -> Ticked<(String, Vec<Item>)> {
        if let Some(name) = self.declared.get(&terms.op(term)) {
            return Ok((name.clone(), terms.args(term).iter().copied().map(Item::Term).collect()));
        }
        if let Op::Var(name) = terms.op(term) {
            return Ok((self.unique(&terms.declaration(name).name), Vec::new()));
        }
        let Some(quantifier) = terms.as_forall(term) else { return shapes::of(terms, Item::Term(term)) };
        let mut declarations = Vec::new();
        for variable in quantifier.variables {
            if self.bound.insert(Item::Term(variable)) {
                let (head, parts) = self.term_shape(terms, variable)?;
                self.shapes.insert(Item::Term(variable), Shape { head, parts, uses: 0 });
            }
            declarations.push(format!(
                "({} {})",
                self.shapes[&Item::Term(variable)].head,
                terms.sorts.name(terms.sort(variable))
            ));
        }
        Ok((format!("forall ({})", declarations.join(" ")), vec![Item::Term(quantifier.body)]))
    }
}
