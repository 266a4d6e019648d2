//! The operators that read, write or find a position of a string.

use plait_automata::Re;
use plait_budget::Ticked;
use plait_rules::table::operators as rule;
use plait_term::{Evaluator, Function, Model, Op, PeerOp, Sort, Term, Terms};

use crate::ledger::Ledger;

/// The string from a position on.
fn suffix(terms: &mut Terms, string: Term, position: Term) -> Term {
    let length = terms.len(string);
    let rest = terms.sub(length, position);
    terms.substr(string, position, rest)
}

/// `str.update`, for a text of this length.
pub(crate) fn update(
    terms: &mut Terms,
    ledger: &mut Ledger,
    [string, position, text]: [Term; 3],
    length: Term,
) -> Ticked<Term> {
    rule::DEFINE_UPDATE.require()?;
    let whole = terms.len(string);
    let (room, end) = (terms.sub(whole, position), terms.add(&[position, length]));
    let written = if length == Term::ONE { text } else { terms.substr(text, Term::ZERO, room) };
    let parts = [terms.substr(string, Term::ZERO, position), written, suffix(terms, string, end)];
    let (is_inside, changed) = (terms.is_position(position, whole), terms.concat(&parts));
    let result = terms.ite(is_inside, changed, string);
    let result_length = terms.len(result);
    ledger.assume(terms.eq(result_length, whole));
    Ok(result)
}

pub(super) fn character(
    terms: &mut Terms,
    ledger: &mut Ledger,
    string: Term,
    position: Term,
) -> Ticked<Term> {
    rule::DEFINE_CHARACTER.require()?;
    let character = ledger.application(terms, Op::Peer(PeerOp::CharAt), &[string, position], Sort::CHAR);
    let (length, letter) = (terms.len(string), terms.at(string, position));
    let codes = [terms.app(Op::Number, &[character]), terms.app(Op::ToCode, &[letter])];
    let (is_inside, agree) = (terms.is_position(position, length), terms.eq(codes[0], codes[1]));
    ledger.assume(terms.implies(is_inside, agree));
    Ok(character)
}

pub(super) fn last_index(terms: &mut Terms, ledger: &mut Ledger, string: Term, needle: Term) -> Ticked<Term> {
    rule::DEFINE_LAST_INDEX.require()?;
    let index = terms.variable("index", Sort::Int);
    let [before, after] = ["before", "after"].map(|name| terms.variable(name, Sort::String));
    let (whole, start) = (terms.concat(&[before, needle, after]), terms.len(before));
    let tail = suffix(terms, needle, Term::ONE);
    let later = terms.concat(&[tail, after]);
    let occurs_later = terms.app(Op::Contains, &[later, needle]);
    let (is_empty, is_at_end) = (terms.eq(needle, Term::EMPTY), terms.eq(after, Term::EMPTY));
    let is_not_later = terms.not(occurs_later);
    let found =
        [terms.eq(string, whole), terms.eq(index, start), terms.ite(is_empty, is_at_end, is_not_later)];
    let (occurs, found) = (terms.app(Op::Contains, &[string, needle]), terms.and(&found));
    let is_missing = terms.eq(index, Term::MINUS_ONE);
    ledger.assume(terms.ite(occurs, found, is_missing));
    Ok(index)
}

pub(super) fn regex_index(
    terms: &mut Terms,
    ledger: &mut Ledger,
    [string, regex, offset]: [Term; 3],
) -> Ticked<Term> {
    rule::DEFINE_REGEX_INDEX.require()?;
    if let Some([word]) = terms.matching(regex, Op::ToRe) {
        return Ok(terms.app(Op::IndexOf, &[string, word, offset]));
    }
    let all = terms.lang(Re::ALL);
    let (starting, containing) =
        (terms.app(Op::ReConcat, &[regex, all]), terms.app(Op::ReConcat, &[all, regex, all]));
    let (length, rest) = (terms.len(string), suffix(terms, string, offset));
    let occurs =
        [terms.le(Term::ZERO, offset), terms.le(offset, length), terms.app(Op::InRe, &[rest, containing])];
    let index = terms.variable("index", Sort::Int);
    let [before, after] = ["before", "after"].map(|name| terms.variable(name, Sort::String));
    let (whole, skipped) = (terms.concat(&[before, after]), terms.len(before));
    let start = terms.add(&[offset, skipped]);
    let mut found =
        vec![terms.eq(rest, whole), terms.eq(index, start), terms.app(Op::InRe, &[after, starting])];
    // An earlier match that is this short would end within so many letters of `after`.
    let (shortest, is_enough) = shortest_match(terms, regex)?;
    let overlap = terms.int(shortest.saturating_sub(1));
    let overlap = terms.substr(after, Term::ZERO, overlap);
    let earlier = terms.concat(&[before, overlap]);
    let (is_earlier, is_first) = (terms.app(Op::InRe, &[earlier, containing]), terms.eq(before, Term::EMPTY));
    found.push(terms.implies(is_earlier, is_first));
    if !is_enough {
        let unmatched = terms.app(Op::Apply(Function::REPLACE_RE_LONGEST), &[rest, starting, Term::EMPTY]);
        found.push(terms.eq(before, unmatched));
    }
    let (occurs, found, is_missing) =
        (terms.and(&occurs), terms.and(&found), terms.eq(index, Term::MINUS_ONE));
    ledger.assume(terms.ite(occurs, found, is_missing));
    Ok(index)
}

/// A lower bound on the length of a match, and whether every match starts with one that is so short.
fn shortest_match(terms: &mut Terms, regex: Term) -> Ticked<(u64, bool)> {
    if !terms.is_ground(regex) {
        return Ok((0, false));
    }
    let language = Evaluator::default().value(terms, &Model::default(), regex)?.language();
    let regexes = &mut terms.regexes;
    let (shortest, _) = regexes.length_bounds(language);
    let so_short = regexes.of_length(shortest.into(), Some(shortest.into()));
    let heads = regexes.inter(language, so_short);
    let continued = regexes.concat(heads, Re::ALL);
    Ok((shortest, regexes.includes(continued, language)?))
}
