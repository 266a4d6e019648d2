//! Reading a regex term as a pattern or a template, by its syntax.
//!
//! The operands of `re.union` have priority from left to right, and the standard's loops are greedy.

use plait_automata::{CharSet, Re, Regexes};
use plait_budget::{Ticked, charge, tick};
use plait_ecma::{Cases, Group, MAX_DEPTH, Node, Pattern, Piece, Quantifier, Side};
use plait_term::{Op, Term, Terms};

use crate::Misuse;
use crate::fixed_value;
use crate::languages::{BACK_REFERENCE, Caseless, Ecma, Marker, refers_back};

fn refused<T>(message: &str) -> Result<T, Misuse> {
    Err(Misuse::Argument(1, message.into()))
}

/// Above the numbers that a script is likely to give its groups. A clash is refused.
const FIRST_PRIVATE_GROUP: Group = 1 << 30;

enum Role {
    /// The operands share their groups, and look at the whole subject.
    Search,
    /// Each ECMAScript operand is a language by itself. Its groups are numbered anew, after this one.
    Language(Group),
}

/// As a capture function reads it.
pub(crate) fn of_term(terms: &mut Terms, regex: Term) -> Result<Pattern, Misuse> {
    convert(terms, regex, 0, &mut Role::Search).and_then(check_references)
}

/// As a membership reads it.
pub(crate) fn of_language(terms: &mut Terms, regex: Term) -> Result<Pattern, Misuse> {
    match terms.extension(regex) {
        Some(Ecma(pattern)) => Ok(pattern.clone()),
        None => convert(terms, regex, 0, &mut Role::Language(FIRST_PRIVATE_GROUP)).and_then(check_references),
    }
}

fn check_references(pattern: Pattern) -> Result<Pattern, Misuse> {
    charge(pattern.references().len() * pattern.groups().len() / 16)?;
    let is_unique = |group| pattern.groups().iter().filter(|&own| own == group).count() == 1;
    if pattern.references().iter().all(is_unique) { Ok(pattern) } else { refused(BACK_REFERENCE) }
}

fn convert(terms: &mut Terms, regex: Term, depth: u32, role: &mut Role) -> Result<Pattern, Misuse> {
    tick()?;
    if depth > MAX_DEPTH {
        return Err(Misuse::Unsupported(format!("a pattern that nests more than {MAX_DEPTH} deep")));
    }
    if let Some((marker, marked)) = as_marked(terms, regex) {
        let pattern = convert(terms, marked, depth + 1, role)?;
        return Ok(match (marker, pattern.node()) {
            (Marker::Capture(group), _) => pattern.capture(group),
            (_, Node::Repeat(body, bounds)) => body.clone().repeat(Quantifier { greedy: false, ..*bounds }),
            _ => pattern,
        });
    }
    match terms.op(regex) {
        op @ (Op::ReConcat | Op::ReUnion) => {
            let operands = terms.flatten(regex, |nested| as_marked(terms, nested).is_some())?;
            let parts = operands.into_iter().map(|operand| convert(terms, operand, depth + 1, role));
            let combine = if op == Op::ReConcat { Pattern::sequence } else { Pattern::choice };
            parts.collect::<Result<_, _>>().map(combine)
        }
        Op::ReLoop => {
            let args = terms.copy_args(regex);
            let (min, max) = (bound(terms, args[1])?, args.get(2).map(|&max| bound(terms, max)).transpose()?);
            Ok(convert(terms, args[0], depth + 1, role)?.repeat(Quantifier { min, max, greedy: true }))
        }
        Op::Lang(Re::ALL) => {
            Ok(Pattern::class(CharSet::full()).repeat(Quantifier { min: 0, max: None, greedy: true }))
        }
        Op::ToRe => Ok(Pattern::word(fixed_value(terms, terms.args(regex)[0], "a pattern")?.word())),
        _ => match role {
            Role::Search => leaf(terms, regex),
            Role::Language(last_group) => language_leaf(terms, regex, last_group),
        },
    }
}

fn language_leaf(terms: &mut Terms, regex: Term, last_group: &mut Group) -> Result<Pattern, Misuse> {
    if let Some(Marker::Begin | Marker::End) = terms.extension(regex) {
        return Ok(Pattern::word(&[]));
    }
    let pattern = leaf(terms, regex)?;
    if pattern.looks_around() {
        return Err(Misuse::Unsupported(
            "a look-around in one operand of a regex with a back-reference".into(),
        ));
    } else if pattern.references().is_empty() || terms.extension::<Marker>(regex).is_some() {
        return Ok(pattern);
    }
    let (offset, highest) = (*last_group, pattern.groups().iter().max().copied().unwrap_or(0));
    *last_group =
        offset.checked_add(highest).ok_or(Misuse::Unsupported("a group with so high a number".into()))?;
    Ok(pattern.renumbered(offset))
}

/// A group or a lazy loop, as its marker and what it marks.
fn as_marked(terms: &Terms, regex: Term) -> Option<(Marker, Term)> {
    let [marker, marked] = terms.matching(regex, Op::ReConcat)?;
    let marker = *terms.extension::<Marker>(marker)?;
    matches!(marker, Marker::Lazy | Marker::Capture(_)).then_some((marker, marked))
}

fn bound(terms: &Terms, bound: Term) -> Result<u32, Misuse> {
    let bound =
        terms.as_int(bound).and_then(|bound| u32::try_from(bound).ok()).filter(|&bound| bound < u32::MAX);
    bound.ok_or_else(|| Misuse::Unsupported("a loop bound of more than 32 bits in a pattern".into()))
}

fn leaf(terms: &mut Terms, regex: Term) -> Result<Pattern, Misuse> {
    if let Some(Ecma(pattern)) = terms.extension(regex) {
        return Ok(pattern.clone());
    } else if let Some(Caseless { pattern: Some(pattern), .. }) = terms.extension(regex) {
        return Ok(pattern.clone());
    }
    match terms.extension(regex) {
        Some(Marker::Begin) => Ok(Pattern::anchor(Side::Behind)),
        Some(Marker::End) => Ok(Pattern::anchor(Side::Ahead)),
        Some(&Marker::Reference(group)) => Ok(Node::Reference(group, Cases::Distinct).into()),
        _ if refers_back(terms, regex)? => {
            refused("a back-reference in an intersection or a complement in a pattern")
        }
        Some(Marker::Lazy | Marker::Capture(_)) | None => {
            let language = fixed_value(terms, regex, "a pattern")?.language();
            match as_class(language, &mut terms.regexes)? {
                Some(letters) => Ok(Pattern::class(letters)),
                None => refused(
                    "intersections, complements and automata have no priorities, so in a pattern they must be classes of letters",
                ),
            }
        }
    }
}

fn as_class(language: Re, regexes: &mut Regexes) -> Ticked<Option<CharSet>> {
    if !regexes.includes(Re::ANY_CHAR, language)? {
        return Ok(None);
    }
    let edges = regexes.transitions(language)?;
    let accepted = edges.iter().filter(|edge| regexes.nullable(edge.to));
    Ok(Some(CharSet::from_ranges(accepted.map(|edge| (edge.lo, edge.hi)))))
}

/// The pieces of a concatenation of words and references.
pub(crate) fn template(terms: &mut Terms, regex: Term) -> Result<Vec<Piece>, Misuse> {
    let (mut pending, mut pieces) = (vec![regex], Vec::new());
    while let Some(part) = pending.pop() {
        tick()?;
        if terms.op(part) == Op::ReConcat {
            pending.extend(terms.args(part).iter().rev());
        } else if let Some(&Marker::Reference(group)) = terms.extension(part) {
            pieces.push(Piece::Capture { group, otherwise: Vec::new() });
        } else {
            let language = fixed_value(terms, part, "a template")?.language();
            let malformed =
                || Misuse::Argument(2, "a template is a concatenation of words and references".into());
            pieces.push(Piece::Text(terms.regexes.as_word(language).ok_or_else(malformed)?));
        }
    }
    Ok(pieces)
}
