//! Finding where S-expressions begin and end, without interpreting them.
//!
//! Plait's parser is not used here, so that a script that Plait rejects can still be given to other solvers.

use std::ops::Range;

/// The first expression at or after `from`. One that is never closed reaches to the end of the text.
pub fn next(text: &[u8], from: usize) -> Option<Range<usize>> {
    let start = skip_blanks(text, from)?;
    let (end, _) = tokens(text, start).find(|&(_, depth)| depth == 0).unwrap_or((text.len(), 0));
    Some(start..end)
}

/// How deeply the lists in `text` are nested.
pub fn depth(text: &[u8]) -> usize {
    tokens(text, 0).map(|(_, depth)| depth).max().unwrap_or(0)
}

/// Where each token ends, and how many lists are open there.
fn tokens(text: &[u8], mut position: usize) -> impl Iterator<Item = (usize, usize)> {
    let mut depth = 0usize;
    std::iter::from_fn(move || {
        let start = skip_blanks(text, position)?;
        match text[start] {
            b'(' => depth += 1,
            b')' => depth = depth.saturating_sub(1),
            _ => {}
        }
        position = token_end(text, start);
        Some((position, depth))
    })
}

/// The expressions of `text`, in order.
pub fn all(text: &[u8]) -> impl Iterator<Item = Range<usize>> {
    std::iter::successors(next(text, 0), |previous| next(text, previous.end))
}

/// The elements of a list; none for an atom.
pub fn elements(list: &[u8]) -> impl Iterator<Item = &[u8]> {
    let inside = list.strip_prefix(b"(").unwrap_or_default();
    all(inside).map(|range| &inside[range]).take_while(|element| *element != b")")
}

/// The first element of a list; empty if there is none.
pub fn head(list: &[u8]) -> &[u8] {
    elements(list).next().unwrap_or_default()
}

/// The position of the next line break, or the end of the text.
pub fn line_end(text: &[u8], from: usize) -> usize {
    find(text, from, |byte| byte == b'\n' || byte == b'\r').unwrap_or(text.len())
}

/// The position of the next byte that is neither white space nor in a comment.
pub fn skip_blanks(text: &[u8], mut position: usize) -> Option<usize> {
    loop {
        position = find(text, position, |byte| !byte.is_ascii_whitespace())?;
        if text[position] != b';' {
            return Some(position);
        }
        position = line_end(text, position);
    }
}

/// A doubled quote inside a literal is taken as two literals side by side, which spans the same bytes.
fn token_end(text: &[u8], start: usize) -> usize {
    let end = match text[start] {
        b'(' | b')' => Some(start + 1),
        quote @ (b'"' | b'|') => find(text, start + 1, |byte| byte == quote).map(|closing| closing + 1),
        _ => find(text, start, |byte| byte.is_ascii_whitespace() || b"()\"|;".contains(&byte)),
    };
    end.unwrap_or(text.len())
}

fn find(text: &[u8], from: usize, is_wanted: impl Fn(u8) -> bool) -> Option<usize> {
    text[from..].iter().position(|&byte| is_wanted(byte)).map(|offset| from + offset)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn split(text: &str) -> Vec<&str> {
        all(text.as_bytes()).map(|range| &text[range]).collect()
    }

    #[test]
    fn parentheses_in_literals_symbols_and_comments_do_not_count() {
        let text = "(a \")\"\"(\" |)|) ; (b\n(c ; )\n (d))e";
        assert_eq!(split(text), ["(a \")\"\"(\" |)|)", "(c ; )\n (d))", "e"]);
    }

    #[test]
    fn unbalanced_text_is_split_without_loss() {
        assert_eq!(split(") (a (b \"c"), [")", "(a (b \"c"]);
    }
}
