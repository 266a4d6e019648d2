//! The expressions that have been read, and the parts of them that are not terms.

use std::rc::Rc;
use std::str::FromStr;

use super::scope::{Name, Scope, View};
use super::syntax::{Kind, Node, Source};
use crate::budget::{Checked, invalid, limit};
use crate::function::Sort;
use crate::terms::{Term, Terms};

/// An expression is known by the index of its first node.
#[derive(Default)]
pub(crate) struct Reader<'a> {
    pub nodes: Vec<Node<'a>>,
    /// The nodes below this index hold the bodies of macros.
    pub kept_nodes: usize,
    pub scope: Scope<'a>,
    /// The terms `@1`, `@2`, … of the current certificate.
    pub numbered: Vec<Term>,
    /// The arguments of the applications that are being read.
    pub(super) stack: Vec<Term>,
}

impl<'a> Reader<'a> {
    pub fn expression(&mut self, source: &mut Source<'a>, terms: &mut Terms) -> Checked<Option<usize>> {
        source.expression(&mut self.nodes, &mut self.scope, terms)
    }

    /// The index behind an expression.
    pub(super) fn end(&self, at: usize) -> usize {
        if let Kind::List { end } = self.nodes[at].kind { end as usize } else { at + 1 }
    }

    pub fn is_list(&self, at: usize) -> bool {
        matches!(self.nodes[at].kind, Kind::List { .. })
    }

    /// The items of a list. An atom has none.
    pub(super) fn each(&self, at: usize) -> impl Iterator<Item = usize> {
        let end = self.end(at);
        let inside = move |item: usize| (item < end).then_some(item);
        std::iter::successors(inside(at + 1), move |&item| inside(self.end(item)))
    }

    pub fn items(&self, at: usize) -> Checked<Vec<usize>> {
        if self.is_list(at) { Ok(self.each(at).collect()) } else { self.expected("a list", at) }
    }

    /// The name and the other item of a list of two.
    pub fn pair(&self, at: usize) -> Checked<(Name, usize)> {
        if self.each(at).count() != 2 {
            return self.expected("a list of a name and one more item", at);
        }
        Ok((self.name(at + 1)?, at + 2))
    }

    pub(super) fn expected<T>(&self, what: &str, at: usize) -> Checked<T> {
        invalid(format!("{what} is expected at `{:.80}`", self.nodes[at].text))
    }

    pub fn name(&self, at: usize) -> Checked<Name> {
        if let Kind::Symbol { name, .. } = self.nodes[at].kind {
            Ok(name)
        } else {
            self.expected("a name", at)
        }
    }

    /// The text of a symbol, or else nothing.
    pub fn symbol(&self, at: usize) -> &'a str {
        if let Kind::Symbol { .. } = self.nodes[at].kind { self.nodes[at].text } else { "" }
    }

    pub fn is_keyword(&self, at: usize, keyword: &str) -> bool {
        self.nodes[at].kind == Kind::Keyword && self.nodes[at].text == keyword
    }

    /// A numeral that counts something.
    pub fn count<T: FromStr>(&self, at: usize) -> Checked<T> {
        let Node { kind: Kind::Numeral, text } = self.nodes[at] else {
            return self.expected("a numeral", at);
        };
        text.parse().or_else(|_| limit(format!("{text:.80} is too large")))
    }

    /// A sort. Whatever is not certainly one of the interpreted sorts is `Other`.
    pub fn sort(&self, at: usize) -> Sort {
        match self.nodes[at] {
            Node { kind: Kind::Symbol { name, .. }, text } => {
                Sort::named(text).or_else(|| self.scope.sort(name, View::ALL)).unwrap_or(Sort::Other)
            }
            _ if self.each(at).map(|item| self.symbol(item)).eq(["RegEx", "String"]) => Sort::RegLan,
            _ => Sort::Other,
        }
    }

    /// A list of names with their sorts.
    pub fn parameters(&self, at: usize) -> Checked<Rc<[(Name, Sort)]>> {
        let pairs = self.items(at)?.into_iter().map(|item| self.pair(item));
        pairs.map(|pair| pair.map(|(name, sort)| (name, self.sort(sort)))).collect()
    }
}
