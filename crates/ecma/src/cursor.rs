//! A reading position in the text of a string literal, for the parsers of patterns and automata.

/// What is wrong with the text of a pattern or an automaton.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message} at character {}", offset + 1)]
pub struct SyntaxError {
    pub message: String,
    pub offset: usize,
}

pub(crate) type Parsed<T> = Result<T, SyntaxError>;

pub(crate) struct Cursor<'t> {
    text: &'t [u32],
    pub offset: usize,
}

impl<'t> Cursor<'t> {
    pub fn new(text: &'t [u32]) -> Self {
        Cursor { text, offset: 0 }
    }

    /// The next letter, for comparing with syntax. A surrogate appears as U+FFFD.
    pub fn peek(&self) -> Option<char> {
        self.text.get(self.offset).map(|&code| char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER))
    }

    pub fn advance(&mut self) -> Option<u32> {
        let code = *self.text.get(self.offset)?;
        self.offset += 1;
        Some(code)
    }

    pub fn sees(&self, token: &str) -> bool {
        self.text[self.offset..].iter().copied().take(token.len()).eq(token.bytes().map(u32::from))
    }

    pub fn eat(&mut self, token: &str) -> bool {
        let found = self.sees(token);
        if found {
            self.offset += token.len();
        }
        found
    }

    pub fn expect(&mut self, token: &str) -> Parsed<()> {
        if self.eat(token) { Ok(()) } else { self.fail(format!("expected '{token}'")) }
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> String {
        let mut taken = String::new();
        while let Some(letter) = self.peek().filter(|&letter| wanted(letter)) {
            taken.push(letter);
            self.offset += 1;
        }
        taken
    }

    /// Reads at most `limit` digits and at least one. The value saturates.
    pub fn number(&mut self, radix: u32, limit: usize) -> Option<u32> {
        let (start, mut value) = (self.offset, 0u32);
        while self.offset - start < limit
            && let Some(digit) = self.peek().and_then(|letter| letter.to_digit(radix))
        {
            value = value.saturating_mul(radix).saturating_add(digit);
            self.offset += 1;
        }
        (self.offset > start).then_some(value)
    }

    /// Runs `read`, and consumes nothing if it fails.
    pub fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let start = self.offset;
        let result = read(self);
        if result.is_none() {
            self.offset = start;
        }
        result
    }

    pub fn fail<T>(&self, message: impl Into<String>) -> Parsed<T> {
        Err(SyntaxError { message: message.into(), offset: self.offset })
    }
}
