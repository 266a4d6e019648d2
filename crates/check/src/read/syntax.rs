//! SMT-LIB's tokens, and expressions as flat lists of them.

use super::scope::{Name, Scope, is_numeral};
use crate::budget::{Checked, Refusal, invalid, limit};
use crate::terms::{LAST_LETTER, Terms};

pub(crate) const MAX_TEXT: usize = 1 << 28;
const MAX_NODES: usize = 1 << 24;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Its items are the nodes that follow, up to `end`.
    List {
        end: u32,
    },
    Symbol {
        name: Name,
        quoted: bool,
    },
    Numeral,
    String,
    /// A decimal, hexadecimal or binary literal.
    Constant,
    Keyword,
}

#[derive(Clone, Copy)]
pub(crate) struct Node<'a> {
    pub kind: Kind,
    /// As written, but a symbol has no bars.
    pub text: &'a str,
}

/// A text and a position in it.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    title: &'static str,
    text: &'a str,
    /// Where the last expression starts, or the last token that was wrong.
    start: usize,
    at: usize,
}

/// Only the standard's characters. Dialects give others a meaning, as in OSTRICH's `'a b'`.
fn is_symbol_byte(byte: u8) -> bool {
    matches!(byte, b'!' | b'$'..=b'&' | b'*' | b'+' | b'-'..=b'9' | b'<'..=b'Z' | b'^' | b'_' | b'a'..=b'z' | b'~')
}

impl<'a> Source<'a> {
    pub fn new(title: &'static str, text: &'a str) -> Source<'a> {
        Source { title, text: text.strip_prefix('\u{feff}').unwrap_or(text), start: 0, at: 0 }
    }

    /// Says where a refusal arose.
    pub fn locate(&self, refusal: Refusal) -> Refusal {
        let before = &self.text[..self.start];
        let line = 1 + before.bytes().filter(|&byte| byte == b'\n').count();
        let column = 1 + before.chars().rev().take_while(|&letter| letter != '\n').count();
        refusal.within(format_args!("{}, line {line}, column {column}", self.title))
    }

    /// Appends the next expression to `nodes` and gives its index, unless the text has ended.
    pub(super) fn expression(
        &mut self,
        nodes: &mut Vec<Node<'a>>,
        scope: &mut Scope<'a>,
        terms: &mut Terms,
    ) -> Checked<Option<usize>> {
        if self.text.len() > MAX_TEXT {
            return limit(format!("the text has more than {} MiB", MAX_TEXT >> 20));
        }
        let (root, mut open) = (nodes.len(), Vec::new());
        self.skip_blanks();
        self.start = self.at;
        while let Some(&first) = self.text.as_bytes().get(self.at) {
            let from = self.at;
            if nodes.len() == MAX_NODES {
                return limit(format!("there are more than {MAX_NODES} tokens to keep"));
            } else if first == b'(' {
                self.at += 1;
                open.push(nodes.len());
                nodes.push(Node { kind: Kind::List { end: 0 }, text: "(" });
            } else if first == b')'
                && let Some(list) = open.pop()
            {
                self.at += 1;
                nodes[list].kind = Kind::List { end: nodes.len() as u32 };
            } else {
                nodes.push(self.atom(scope, terms).inspect_err(|_| self.start = from)?);
            }
            if open.is_empty() {
                return Ok(Some(root));
            }
            self.skip_blanks();
            terms.budget.charge(usize::from(first != b')') + (self.at - from) / 32)?;
        }
        if open.is_empty() { Ok(None) } else { invalid("this `(` is never closed") }
    }

    /// Passes the parentheses around a list of lists, so that its items are read one at a time.
    pub fn pass_wrapping(&mut self, is_wrapped: &mut bool) {
        loop {
            self.skip_blanks();
            let mut next = *self;
            if !self.next_is(if *is_wrapped { b')' } else { b'(' }) {
                return;
            }
            next.at += 1;
            next.skip_blanks();
            if !*is_wrapped && !next.next_is(b'(') {
                return;
            }
            (*self, *is_wrapped) = (next, !*is_wrapped);
        }
    }

    fn skip_while(&mut self, skipped: impl Fn(u8) -> bool) {
        self.at += self.text.as_bytes()[self.at..].iter().take_while(|&&byte| skipped(byte)).count();
    }

    fn next_is(&self, byte: u8) -> bool {
        self.text.as_bytes().get(self.at) == Some(&byte)
    }

    fn skip_blanks(&mut self) {
        self.skip_while(|byte| byte.is_ascii_whitespace());
        while self.next_is(b';') {
            self.skip_while(|byte| byte != b'\n' && byte != b'\r');
            self.skip_while(|byte| byte.is_ascii_whitespace());
        }
    }

    /// Moves from an opening delimiter to behind the closing one.
    fn skip_delimited(&mut self, delimiter: char) -> Checked<()> {
        let Some(length) = self.text[self.at + 1..].find(delimiter) else {
            return invalid(format!("this `{delimiter}` is never closed"));
        };
        self.at += length + 2;
        Ok(())
    }

    fn atom(&mut self, scope: &mut Scope<'a>, terms: &mut Terms) -> Checked<Node<'a>> {
        let from = self.at;
        if self.next_is(b'"') {
            while self.next_is(b'"') {
                self.skip_delimited('"')?;
            }
            return Ok(Node { kind: Kind::String, text: &self.text[from..self.at] });
        }
        if self.next_is(b'|') {
            self.skip_delimited('|')?;
            let text = &self.text[from + 1..self.at - 1];
            if text.ends_with('\\') {
                // The standard forbids it, and solvers disagree on whether it escapes the bar.
                return invalid("a quoted symbol ends in a backslash");
            }
            return Ok(Node { kind: Kind::Symbol { name: scope.name(text, terms)?, quoted: true }, text });
        }
        self.at += usize::from(self.next_is(b':') || self.next_is(b'#'));
        self.skip_while(is_symbol_byte);
        let text = &self.text[from..self.at];
        if let Some(next) = self.text[self.at..].chars().next()
            && (text.is_empty()
                || !(next.is_ascii_whitespace() || matches!(next, '(' | ')' | '"' | '|' | ';')))
        {
            return invalid(format!("{next:?} is not expected"));
        }
        let kind = match text.bytes().next() {
            Some(b':') => Kind::Keyword,
            Some(b'#') => Kind::Constant,
            Some(b'0'..=b'9') if is_numeral(text) => Kind::Numeral,
            Some(b'0'..=b'9') if text.split('.').all(is_numeral) => Kind::Constant,
            Some(b'0'..=b'9') => return invalid("this is neither a number nor a symbol"),
            _ => Kind::Symbol { name: scope.name(text, terms)?, quoted: false },
        };
        Ok(Node { kind, text })
    }
}

impl Node<'_> {
    /// Writes the token so that no other token is written alike. A symbol has bars only if it needs them.
    pub(super) fn spell(&self, out: &mut String) {
        let text = self.text;
        let bars = matches!(self.kind, Kind::Symbol { quoted: true, .. })
            && (text.bytes().next().is_none_or(|first| first.is_ascii_digit())
                || !text.bytes().all(is_symbol_byte)
                || matches!(
                    text,
                    "!" | "_" | "as" | "let" | "forall" | "exists" | "lambda" | "match" | "par"
                ));
        out.extend(if bars { ["|", text, "|"] } else { ["", text, ""] });
    }

    /// The letters of a string literal.
    pub(super) fn letters(&self) -> impl Iterator<Item = u32> {
        let mut rest = &self.text[1..self.text.len() - 1];
        std::iter::from_fn(move || {
            let first = rest.chars().next()?;
            let (letter, length) = match first {
                '"' => (u32::from(first), 2),
                '\\' => escape(rest).unwrap_or((u32::from(first), 1)),
                _ => (u32::from(first), first.len_utf8()),
            };
            rest = &rest[length..];
            Some(letter)
        })
    }
}

/// The letter and the length of the escape sequence with which `text` starts.
fn escape(text: &str) -> Option<(u32, usize)> {
    let rest = text.strip_prefix("\\u")?;
    let Some(rest) = rest.strip_prefix('{') else { return Some((hexadecimal_letter(rest.get(..4)?)?, 6)) };
    let digits = rest.bytes().take(6).position(|byte| byte == b'}')?;
    Some((hexadecimal_letter(&rest[..digits])?, digits + 4))
}

pub(super) fn hexadecimal_letter(digits: &str) -> Option<u32> {
    let well_formed = digits.len() <= 5 && digits.bytes().all(|byte| byte.is_ascii_hexdigit());
    u32::from_str_radix(digits, 16).ok().filter(|&code| well_formed && code <= LAST_LETTER)
}
