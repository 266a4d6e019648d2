//! The text of `re.from_automaton`, after Appendix A of the OSTRICH2 paper:
//!
//! ```text
//! automaton m { init p; p -> q [97, 97]; q -> q [98, 98]; accepting q; };
//! ```

use plait_automata::{Char, MAX_CHAR, NfaBuilder, State};
use rustc_hash::FxHashMap;

use crate::cursor::{Cursor, Parsed, SyntaxError};

pub fn parse_automaton(text: &[Char]) -> Result<NfaBuilder, SyntaxError> {
    let mut reader =
        Reader { cursor: Cursor::new(text), builder: NfaBuilder::default(), states: FxHashMap::default() };
    reader.keyword("automaton")?;
    reader.name()?;
    reader.expect("{")?;
    reader.keyword("init")?;
    let initial = reader.state()?;
    reader.builder.set_initial(initial);
    reader.expect(";")?;
    while reader.transition()? {}
    reader.accepting_states()?;
    reader.expect("}")?;
    Ok(reader.builder)
}

struct Reader<'t> {
    cursor: Cursor<'t>,
    builder: NfaBuilder,
    states: FxHashMap<String, State>,
}

impl Reader<'_> {
    /// Reads a transition if one comes next. Its source may be called `accepting`.
    fn transition(&mut self) -> Parsed<bool> {
        let start = self.cursor.offset;
        let is_transition = self.name().is_ok_and(|name| name != "accepting" || self.eat("->"));
        self.cursor.offset = start;
        if is_transition {
            let source = self.state()?;
            self.expect("->")?;
            let target = self.state()?;
            let (low, high) = (self.bound("[")?, self.bound(",")?);
            self.expect("]")?;
            self.expect(";")?;
            self.builder.add_edge(source, low, high, target);
        }
        Ok(is_transition)
    }

    fn accepting_states(&mut self) -> Parsed<()> {
        self.keyword("accepting")?;
        loop {
            let state = self.state()?;
            self.builder.set_accepting(state);
            if !self.eat(",") {
                return self.expect(";");
            }
        }
    }

    fn bound(&mut self, after: &str) -> Parsed<Char> {
        self.expect(after)?;
        self.skip_space();
        match self.cursor.number(10, usize::MAX) {
            Some(code) if code <= MAX_CHAR => Ok(code),
            _ => self.cursor.fail(format!("expected a character code from 0 to {MAX_CHAR}")),
        }
    }

    fn state(&mut self) -> Parsed<State> {
        let name = self.name()?;
        Ok(*self.states.entry(name).or_insert_with(|| self.builder.add_state()))
    }

    fn name(&mut self) -> Parsed<String> {
        self.skip_space();
        let name = self.cursor.take_while(|letter| letter.is_ascii_alphanumeric() || letter == '_');
        if name.is_empty() { self.cursor.fail("expected a name") } else { Ok(name) }
    }

    fn keyword(&mut self, keyword: &str) -> Parsed<()> {
        self.skip_space();
        let start = self.cursor.offset;
        if self.name().is_ok_and(|name| name == keyword) {
            return Ok(());
        }
        self.cursor.offset = start;
        self.cursor.fail(format!("expected '{keyword}'"))
    }

    fn eat(&mut self, token: &str) -> bool {
        self.skip_space();
        self.cursor.eat(token)
    }

    fn expect(&mut self, token: &str) -> Parsed<()> {
        self.skip_space();
        self.cursor.expect(token)
    }

    fn skip_space(&mut self) {
        self.cursor.take_while(char::is_whitespace);
    }
}
