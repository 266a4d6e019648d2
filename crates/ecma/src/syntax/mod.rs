//! The parser of ECMAScript 2020 patterns.
//!
//! Without flag `u` it reads the lenient grammar of the standard's Annex B, as browsers do. Flags are
//! applied here, so the tree needs none.

mod class;
mod escape;
mod reference;

use plait_automata::CharSet;

use crate::cursor::{Cursor, Parsed, SyntaxError};
use crate::pattern::{Group, MAX_DEPTH, Pattern, Quantifier, Side};
use crate::unicode::{self, Cases};

/// A pair of parentheses adds up to four levels to the tree: loop, group, choice and sequence.
const MAX_PARENTHESES: u32 = MAX_DEPTH / 4 - 2;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Flags {
    ignore_case: bool,
    multiline: bool,
    dot_all: bool,
    unicode: bool,
}

impl Flags {
    /// Reads a string of flags. `g` and `d` do not change what a pattern matches, and are skipped.
    pub fn parse(text: &[u32]) -> Result<Self, SyntaxError> {
        let mut flags = Flags::default();
        let mut cursor = Cursor::new(text);
        while let Some(letter) = cursor.peek() {
            match letter {
                'i' => flags.ignore_case = true,
                'm' => flags.multiline = true,
                's' => flags.dot_all = true,
                'u' => flags.unicode = true,
                'g' | 'd' => {}
                _ => return cursor.fail(format!("unsupported flag '{letter}'")),
            }
            cursor.advance();
        }
        Ok(flags)
    }
}

impl Pattern {
    /// Reads a pattern without its enclosing slashes. Groups are numbered from 1 by opening parenthesis.
    pub fn parse(text: &[u32], flags: Flags) -> Result<Self, SyntaxError> {
        let cursor = Cursor::new(text);
        let mut parser = Parser { cursor, flags, groups: 0, names: reference::group_names(text), open: 0 };
        let pattern = parser.disjunction()?;
        if parser.cursor.peek().is_some() {
            return parser.cursor.fail("unmatched ')'");
        }
        Ok(pattern)
    }
}

struct Parser<'t> {
    cursor: Cursor<'t>,
    flags: Flags,
    groups: Group,
    /// Of every group of the pattern, since a back-reference may come first. It is empty for a group without one.
    names: Vec<String>,
    /// How many parentheses are open.
    open: u32,
}

impl Parser<'_> {
    fn disjunction(&mut self) -> Parsed<Pattern> {
        let mut alternatives = vec![self.alternative()?];
        while self.cursor.eat("|") {
            alternatives.push(self.alternative()?);
        }
        Ok(Pattern::choice(alternatives))
    }

    fn alternative(&mut self) -> Parsed<Pattern> {
        let mut terms = Vec::new();
        while !matches!(self.cursor.peek(), None | Some('|' | ')')) {
            terms.push(self.term()?);
        }
        Ok(Pattern::sequence(terms))
    }

    fn term(&mut self) -> Parsed<Pattern> {
        // Annex B lets a look-ahead take a quantifier.
        let repeatable = !self.flags.unicode && (self.cursor.sees("(?=") || self.cursor.sees("(?!"));
        let atom = match self.assertion()? {
            Some(assertion) if repeatable => assertion,
            Some(assertion) => return Ok(assertion),
            None => self.atom()?,
        };
        Ok(match self.quantifier()? {
            Some(quantifier) => atom.repeat(quantifier),
            None => atom,
        })
    }

    fn assertion(&mut self) -> Parsed<Option<Pattern>> {
        for (token, side) in [("^", Side::Behind), ("$", Side::Ahead)] {
            if self.cursor.eat(token) {
                let anchor = if self.flags.multiline { Pattern::line_anchor } else { Pattern::anchor };
                return Ok(Some(anchor(side)));
            }
        }
        for (token, negated) in [(r"\b", false), (r"\B", true)] {
            if self.cursor.eat(token) {
                return Ok(Some(Pattern::boundary(self.word_letters(), negated)));
            }
        }
        for (token, side) in
            [("(?=", Side::Ahead), ("(?!", Side::Ahead), ("(?<=", Side::Behind), ("(?<!", Side::Behind)]
        {
            if self.cursor.eat(token) {
                return Ok(Some(self.enclosed()?.look(side, token.ends_with('!'))));
            }
        }
        Ok(None)
    }

    fn atom(&mut self) -> Parsed<Pattern> {
        let start = self.cursor.offset;
        if self.bounds().is_some() {
            self.cursor.offset = start;
            return self.cursor.fail("nothing to repeat");
        }
        if self.cursor.eat("(") {
            return self.group();
        } else if let Some(reference) = self.reference()? {
            return Ok(reference);
        }
        let class = if self.cursor.eat(".") {
            if self.flags.dot_all { CharSet::full() } else { unicode::line_terminators().complement() }
        } else if self.cursor.eat("[") {
            self.bracketed_class()?
        } else if self.flags.unicode && matches!(self.cursor.peek(), Some('{' | '}' | ']')) {
            return self.cursor.fail("a lone bracket must be escaped under flag u");
        } else {
            let letters = self.letters(escape::Place::Atom)?;
            self.with_cases(letters.into_class())
        };
        Ok(Pattern::class(class))
    }

    fn group(&mut self) -> Parsed<Pattern> {
        if self.cursor.eat("?:") {
            return self.enclosed();
        }
        if self.cursor.eat("?<") {
            self.group_name()?;
        } else if self.cursor.sees("?") {
            return self.cursor.fail("unknown kind of group");
        }
        self.groups += 1;
        let group = self.groups;
        Ok(self.enclosed()?.capture(group))
    }

    fn group_name(&mut self) -> Parsed<()> {
        let name = reference::name(&mut self.cursor);
        if name.chars().next().is_none_or(|first| first.is_numeric()) {
            return self.cursor.fail("expected the name of a group");
        }
        if self.names.iter().take(self.groups as usize).any(|earlier| *earlier == name) {
            return self.cursor.fail(format!("two groups are named '{name}'"));
        }
        self.cursor.expect(">")
    }

    /// What stands between an opening parenthesis, which has been read, and its partner.
    fn enclosed(&mut self) -> Parsed<Pattern> {
        self.open += 1;
        if self.open > MAX_PARENTHESES {
            return self.cursor.fail(format!("more than {MAX_PARENTHESES} nested parentheses"));
        }
        let body = self.disjunction()?;
        self.open -= 1;
        self.cursor.expect(")")?;
        Ok(body)
    }

    fn quantifier(&mut self) -> Parsed<Option<Quantifier>> {
        let Some((min, max)) = self.bounds() else { return Ok(None) };
        if min == u32::MAX || max == Some(u32::MAX) {
            return self.cursor.fail("the bound of a quantifier is too large");
        }
        if max.is_some_and(|max| max < min) {
            return self.cursor.fail("the bounds of a quantifier are out of order");
        }
        Ok(Some(Quantifier { min, max, greedy: !self.cursor.eat("?") }))
    }

    fn bounds(&mut self) -> Option<(u32, Option<u32>)> {
        self.cursor.attempt(|cursor| match char::from_u32(cursor.advance()?)? {
            '*' => Some((0, None)),
            '+' => Some((1, None)),
            '?' => Some((0, Some(1))),
            '{' => {
                let min = cursor.number(10, usize::MAX)?;
                let max = if cursor.eat(",") { cursor.number(10, usize::MAX) } else { Some(min) };
                cursor.eat("}").then_some((min, max))
            }
            _ => None,
        })
    }

    fn cases(&self) -> Cases {
        match (self.flags.ignore_case, self.flags.unicode) {
            (false, _) => Cases::Distinct,
            (true, false) => Cases::Upper,
            (true, true) => Cases::Folded,
        }
    }

    /// The letters that match a class under the flags.
    fn with_cases(&self, class: CharSet) -> CharSet {
        self.cases().close(class)
    }

    fn word_letters(&self) -> CharSet {
        self.with_cases(unicode::word_letters())
    }
}
