//! Back-references. Whether an escape is one depends on the groups of the whole pattern.

use super::Parser;
use crate::cursor::{Cursor, Parsed};
use crate::pattern::{Group, Node, Pattern};

pub(super) fn name(cursor: &mut Cursor) -> String {
    cursor.take_while(|letter| letter.is_alphanumeric() || matches!(letter, '_' | '$'))
}

/// The name of each group, or else the empty string, found without parsing.
pub(super) fn group_names(text: &[u32]) -> Vec<String> {
    let (mut cursor, mut names, mut is_in_class) = (Cursor::new(text), Vec::new(), false);
    while let Some(letter) = cursor.peek() {
        cursor.advance();
        match letter {
            '\\' => _ = cursor.advance(),
            '[' | ']' => is_in_class = letter == '[',
            '(' if is_in_class || cursor.sees("?<=") || cursor.sees("?<!") => {}
            '(' if cursor.eat("?<") => names.push(name(&mut cursor)),
            '(' if !cursor.sees("?") => names.push(String::new()),
            _ => {}
        }
    }
    names
}

impl Parser<'_> {
    /// Reads a back-reference, if one comes next. Annex B reads an escape that names no group as a letter.
    pub(super) fn reference(&mut self) -> Parsed<Option<Pattern>> {
        let start = self.cursor.offset;
        let has_names = || self.names.iter().any(|name| !name.is_empty());
        let group = if self.cursor.sees(r"\k") && (self.flags.unicode || has_names()) {
            self.cursor.expect(r"\k<")?;
            let name = name(&mut self.cursor);
            self.cursor.expect(">")?;
            let position = self.names.iter().position(|known| *known == name && !name.is_empty());
            position.map(|position| position as Group + 1)
        } else if self.cursor.eat("\\") && matches!(self.cursor.peek(), Some('1'..='9')) {
            let group =
                self.cursor.number(10, usize::MAX).filter(|&group| group as usize <= self.names.len());
            if group.is_none() && !self.flags.unicode {
                self.cursor.offset = start;
                return Ok(None);
            }
            group
        } else {
            self.cursor.offset = start;
            return Ok(None);
        };
        let Some(group) = group else {
            self.cursor.offset = start;
            return self.cursor.fail("a back-reference to a group that does not exist");
        };
        Ok(Some(Node::Reference(group, self.cases()).into()))
    }
}
