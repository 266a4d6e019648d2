//! Small changes to the tokens of a script or a certificate.

use std::fmt::{self, Display};

use fastrand::Rng;

/// Each may stand for another of its row.
const SIBLINGS: [&[&str]; 11] = [
    &["<", "<=", ">", ">=", "=", "distinct"],
    &["+", "-"],
    &["and", "or", "=>"],
    &["div", "mod"],
    &["str.prefixof", "str.suffixof", "str.contains", "str.<", "str.<="],
    &["str.replace", "str.replace_all"],
    &["str.replace_re", "str.replace_re_all"],
    &["str.len", "str.to_int", "str.to_code"],
    &["re.*", "re.+", "re.opt", "re.comp"],
    &["re.++", "re.union", "re.inter"],
    &["re.all", "re.allchar", "re.none"],
];
/// The commands that say nothing of what is asked.
const SKIPPED: [&str; 3] = ["set-info", "get-", "exit"];

type Tokens = Vec<String>;

/// The tokens of each command, or of each line of a certificate.
#[derive(Clone, PartialEq, Eq)]
pub struct Lines(Vec<Tokens>);

impl Lines {
    pub fn read(mut text: &str) -> Lines {
        let (mut lines, mut line, mut depth) = (Vec::new(), Tokens::new(), 0);
        let mut is_quote_doubled = false;
        while let Some(first) = text.chars().next() {
            let until = |end: char| text[1..].find(end).map_or(text.len(), |at| at + 2);
            let length = match first {
                ';' => until('\n'),
                '"' | '|' => until(first),
                _ if first.is_whitespace() || "()".contains(first) => first.len_utf8(),
                _ => text
                    .find(|next: char| next.is_whitespace() || "()\"|;".contains(next))
                    .unwrap_or(text.len()),
            };
            let token;
            (token, text) = text.split_at(length);
            if let Some(start) = line
                .last_mut()
                .filter(|_| std::mem::replace(&mut is_quote_doubled, first == '"' && text.starts_with('"')))
            {
                start.push_str(token);
            } else if first != ';' && !first.is_whitespace() {
                depth += i32::from(first == '(') - i32::from(first == ')');
                line.push(token.into());
                lines.extend((depth == 0).then(|| std::mem::take(&mut line)));
            }
        }
        lines.retain(|line| {
            !line.get(1).is_some_and(|head| SKIPPED.iter().any(|skipped| head.starts_with(skipped)))
        });
        Lines(lines)
    }

    /// With one change, mostly in the line that was refused.
    pub fn mutated(&self, refused: usize, rng: &mut Rng) -> Lines {
        let (mut lines, refused) = (self.0.clone(), refused.min(self.0.len() - 1));
        let target = if rng.u32(..4) == 0 { rng.usize(..=refused) } else { refused };
        let (donor, line) = (&self.0[rng.usize(..self.0.len())], &mut lines[target]);
        // A line starts with `(`, its kind and its number.
        let part = |line: &[String], rng: &mut Rng| expression(line, rng.usize(3..line.len().max(5) - 1));
        let (span, kind) = (part(line, rng), rng.u32(..7));
        let replacement = match kind {
            0 => Vec::new(),
            1 => [&["(".into(), "not".into()], &line[span.clone()], &[")".into()]].concat(),
            2 => donor[part(donor, rng)].to_vec(),
            3 => [&line[span.clone()], &donor[part(donor, rng)]].concat(),
            4 => {
                *line = [&line[..expression(line, 3).end], &donor[expression(donor, 3).end..]].concat();
                return Lines(lines);
            }
            _ => [&[altered(&line[span.start], rng)], &line[span.start + 1..span.end.max(span.start + 1)]]
                .concat(),
        };
        line.splice(span, replacement);
        Lines(lines)
    }
}

impl Display for Lines {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.iter().try_for_each(|line| writeln!(formatter, "{}", line.join(" ")))
    }
}

/// The tokens of the expression that starts at this one; none at a closing parenthesis.
fn expression(line: &[String], start: usize) -> std::ops::Range<usize> {
    let start = start.min(line.len() - 1);
    let mut depth = 0;
    let length = line[start..].iter().position(|token| {
        depth += i32::from(token == "(") - i32::from(token == ")");
        depth <= 0
    });
    start..start + length.map_or(0, |last| last + usize::from(depth == 0))
}

/// A nearby number, reference, string or operator, or else the token itself.
fn altered(token: &str, rng: &mut Rng) -> String {
    let (prefix, digits) = token.strip_prefix('@').map_or(("", token), |digits| ("@", digits));
    if let Ok(number) = digits.parse::<u64>() {
        return format!(
            "{prefix}{}",
            if number > 0 && rng.bool() { number - 1 } else { number.saturating_add(1) }
        );
    } else if let Some(inside) = token.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        let mut letters: Vec<char> = inside.chars().collect();
        let at = rng.usize(..=letters.len());
        let end = (at + rng.usize(..2)).min(letters.len());
        letters
            .splice(at..end, rng.choice(['a', 'b', 'A', '0', '1', '9']).filter(|_| at == end || rng.bool()));
        return format!("\"{}\"", String::from_iter(letters));
    }
    let siblings = SIBLINGS.into_iter().find(|row| row.contains(&token));
    siblings.map_or(token, |row| row[rng.usize(..row.len())]).into()
}

/// A change of one assertion.
pub enum Edit {
    Drop(usize),
    Replace { line: usize, position: usize, old: String, new: String },
}

impl Edit {
    pub fn of_assertions(script: &Lines, rng: &mut Rng) -> Option<Edit> {
        const DRAWS: usize = 20;
        let is_assertion = |&line: &usize| script.0[line].get(1).is_some_and(|head| head == "assert");
        let line = rng.choice((0..script.0.len()).filter(is_assertion).collect::<Vec<_>>())?;
        let replacement = |rng: &mut Rng| {
            let position = rng.usize(2..script.0[line].len());
            let (old, new) = (script.0[line][position].clone(), altered(&script.0[line][position], rng));
            (old != new).then_some(Edit::Replace { line, position, old, new })
        };
        let draws = if rng.u32(..6) == 0 { 0 } else { DRAWS };
        Some((0..draws).find_map(|_| replacement(rng)).unwrap_or(Edit::Drop(line)))
    }

    pub fn in_script(&self, script: &Lines) -> Lines {
        let mut lines = script.0.clone();
        match self {
            Edit::Drop(line) => drop(lines.remove(*line)),
            Edit::Replace { line, position, new, .. } => lines[*line][*position].clone_from(new),
        }
        Lines(lines)
    }

    /// The same replacement in the terms of a certificate: everywhere, or at some places.
    pub fn in_certificate(&self, certificate: &Lines, rng: &mut Rng) -> Lines {
        let (mut lines, is_everywhere) = (certificate.0.clone(), rng.bool());
        let Edit::Replace { old, new, .. } = self else { return Lines(lines) };
        for line in lines.iter_mut().skip(1) {
            let has_terms = |token: &String| token != "rup" && token != "farkas";
            let terms = line[3..].iter_mut().take_while(|token| has_terms(token));
            terms
                .filter(|token| *token == old && (is_everywhere || rng.bool()))
                .for_each(|token| token.clone_from(new));
        }
        Lines(lines)
    }
}
