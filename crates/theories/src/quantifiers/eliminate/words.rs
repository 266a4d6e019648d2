//! Bound strings that are pieces of a concatenation.
//!
//! The body is read as its negation, a conjunction that asks for some strings. One conjunct, the *link*, ties them to
//! the rest of the formula. If all others are regular, each in one of the strings, the link becomes a membership.

use plait_automata::Re;
use plait_budget::Ticked;
use plait_rules::table::quantifiers::{QUANTIFIED_WORDS, SOLVE_BOUND_VARIABLE};
use plait_simplify::as_language;
use plait_term::{Evaluator, Model, Op, Sort, Term, Terms};

use crate::quantifiers::clause::Clause;

#[derive(Clone, Copy)]
enum Piece {
    /// Any word of the language.
    Any(Re),
    /// A term without bound variables.
    Given(Term),
}

pub(super) fn languages(terms: &mut Terms, clause: &Clause) -> Ticked<Option<Term>> {
    if !QUANTIFIED_WORDS.is_on()
        || clause.variables.iter().any(|&variable| terms.sort(variable) != Sort::String)
    {
        return Ok(None);
    }
    for &link in &clause.disjuncts {
        if let Some(found) = through_link(terms, clause, link)? {
            QUANTIFIED_WORDS.require()?;
            return Ok(Some(terms.not(found)));
        }
    }
    if let [variable] = clause.variables[..]
        && clause.parts.iter().any(|&part| terms.op(part) == Op::InRe)
        && let Some(breaches) = breaches(terms, &clause.disjuncts, variable)?
    {
        QUANTIFIED_WORDS.require()?;
        return Ok(Some(Term::from_bool(terms.regexes.is_empty(breaches)?)));
    }
    Ok(None)
}

/// A formula that holds exactly if some strings break the clause.
fn through_link(terms: &mut Terms, clause: &Clause, link: Term) -> Ticked<Option<Term>> {
    let (atom, is_positive) = terms.unsigned(link);
    let &[left, right] = terms.args(atom) else { return Ok(None) };
    let is_given = |term: Term| clause.uses(term) == 0 && terms.sort(term) == Sort::String;
    let (whole, pattern, [is_open_before, is_open_after]) = match (terms.op(atom), is_positive) {
        (Op::Eq, false) if is_given(left) => (left, right, [false, false]),
        (Op::Eq, false) if is_given(right) => (right, left, [false, false]),
        (Op::Contains, false) if is_given(left) => (left, right, [true, true]),
        (Op::PrefixOf, false) if is_given(right) => (right, left, [false, true]),
        (Op::SuffixOf, false) if is_given(right) => (right, left, [true, false]),
        (Op::InRe, _)
            if terms.is_ground(right) && !terms.holds_theory(right) && terms.op(left) == Op::Concat =>
        {
            let Some(pieces) = pieces(terms, clause, link, left)? else { return Ok(None) };
            let language = Evaluator::default().value(terms, &Model::default(), right)?.language();
            let language = if is_positive { terms.regexes.complement(language) } else { language };
            return quotient(terms, &pieces, language);
        }
        _ => return Ok(None),
    };
    let Some(inside) = pieces(terms, clause, link, pattern)? else { return Ok(None) };
    let margin = |is_open: bool| is_open.then_some(Piece::Any(Re::ALL));
    let pieces: Vec<Piece> =
        margin(is_open_before).into_iter().chain(inside).chain(margin(is_open_after)).collect();
    Ok(spelt_by(terms, whole, &pieces))
}

/// `None` unless each variable is one piece, and every other disjunct is regular in one variable.
fn pieces(terms: &mut Terms, clause: &Clause, link: Term, pattern: Term) -> Ticked<Option<Vec<Piece>>> {
    let (factors, others) = (factors(terms, pattern)?, clause.disjuncts_but(&[link]));
    let uses = |terms: &Terms, disjunct: Term| clause.uses(terms.unsigned(disjunct).0);
    if factors.iter().filter(|&&factor| clause.uses(factor) != 0).count() != clause.variables.len()
        || !clause.variables.iter().all(|variable| factors.contains(variable))
        || others.iter().any(|&other| uses(terms, other).count_ones() != 1)
    {
        return Ok(None);
    }
    let mut pieces = Vec::new();
    for factor in factors {
        pieces.push(if clause.uses(factor) == 0 {
            Piece::Given(factor)
        } else {
            let own: Vec<Term> =
                others.iter().copied().filter(|&other| uses(terms, other) == clause.uses(factor)).collect();
            let Some(language) = breaches(terms, &own, factor)? else { return Ok(None) };
            Piece::Any(language)
        });
    }
    Ok(Some(pieces))
}

fn factors(terms: &Terms, string: Term) -> Ticked<Vec<Term>> {
    Ok(if terms.op(string) == Op::Concat { terms.flatten(string, |_| false)?.to_vec() } else { vec![string] })
}

/// The values of the variable at which all the disjuncts are false.
fn breaches(terms: &mut Terms, disjuncts: &[Term], variable: Term) -> Ticked<Option<Re>> {
    let some = terms.or(disjuncts);
    let none = terms.not(some);
    if terms.holds_theory(none) { Ok(None) } else { as_language(terms, none, variable) }
}

/// The language of the pieces, if those that are given are constants.
fn language(terms: &mut Terms, pieces: &[Piece]) -> Option<Re> {
    let factors = pieces.iter().map(|&piece| match piece {
        Piece::Any(language) => Some(language),
        Piece::Given(term) => terms.as_word(term).cloned().map(|word| terms.regexes.word(&word)),
    });
    let factors: Vec<Re> = factors.collect::<Option<_>>()?;
    Some(terms.regexes.concat_all(&factors))
}

fn given(terms: &mut Terms, pieces: &[Piece]) -> Option<Term> {
    let parts = pieces.iter().map(|&piece| if let Piece::Given(term) = piece { Some(term) } else { None });
    Some(terms.concat(&parts.collect::<Option<Vec<Term>>>()?))
}

/// The leading pieces of one kind, the trailing ones, and what lies between.
fn trimmed(pieces: &[Piece], is_outer: impl Fn(&Piece) -> bool) -> [&[Piece]; 3] {
    let (front, rest) = pieces.split_at(pieces.iter().take_while(|piece| is_outer(piece)).count());
    let (middle, back) =
        rest.split_at(rest.len() - rest.iter().rev().take_while(|piece| is_outer(piece)).count());
    [front, middle, back]
}

/// The formula that the string is a concatenation of such pieces.
fn spelt_by(terms: &mut Terms, whole: Term, pieces: &[Piece]) -> Option<Term> {
    if let Some(language) = language(terms, pieces) {
        return Some(terms.member(whole, language));
    }
    let [front, middle, back] = trimmed(pieces, |piece| matches!(piece, Piece::Given(_)));
    let ends = [given(terms, front)?, given(terms, back)?];
    let (is_framed, inside) = between(terms, whole, ends);
    let fits = match (language(terms, middle), trimmed(middle, |piece| matches!(piece, Piece::Any(Re::ALL))))
    {
        (Some(language), _) => terms.member(inside, language),
        (None, [[_, ..], needle, [_, ..]]) => {
            given(terms, needle).map(|needle| terms.app(Op::Contains, &[inside, needle]))?
        }
        _ => return None,
    };
    Some(terms.and(&[is_framed, fits]))
}

/// The formula that some concatenation of such pieces is in the language.
fn quotient(terms: &mut Terms, pieces: &[Piece], whole: Re) -> Ticked<Option<Term>> {
    let is_regular = |piece: &Piece| !matches!(*piece, Piece::Given(term) if !terms.is_constant(term));
    let [front, middle, back] = trimmed(pieces, is_regular);
    let (Some(front), Some(middle), Some(back)) =
        (language(terms, front), given(terms, middle), language(terms, back))
    else {
        return Ok(None);
    };
    let rest = terms.regexes.left_quotient(whole, front)?;
    let rest = terms.regexes.right_quotient(rest, back)?;
    Ok(Some(terms.member(middle, rest)))
}

/// The formula that the string is `front`, something and `back`, and the term for that something.
fn between(terms: &mut Terms, whole: Term, [front, back]: [Term; 2]) -> (Term, Term) {
    let [length, start, end] = [whole, front, back].map(|string| terms.len(string));
    let (taken, mut conditions) = (terms.add(&[start, end]), Vec::new());
    if front != Term::EMPTY {
        conditions.push(terms.app(Op::PrefixOf, &[front, whole]));
    }
    if back != Term::EMPTY {
        conditions.push(terms.app(Op::SuffixOf, &[back, whole]));
    }
    match conditions.len() {
        0 => return (Term::TRUE, whole),
        1 => {}
        _ => conditions.push(terms.le(taken, length)),
    }
    let left = terms.sub(length, taken);
    (terms.and(&conditions), terms.substr(whole, start, left))
}

/// If an equation has the variable once, as a factor: the formula that it has a solution, and that solution.
pub(in crate::quantifiers) fn solve_word(
    terms: &mut Terms,
    clause: &Clause,
    atom: Term,
    variable: Term,
) -> Ticked<Option<(Term, Term)>> {
    let Some([left, right]) = terms.matching(atom, Op::Eq).filter(|_| !clause.is_inner(atom)) else {
        return Ok(None);
    };
    let (pattern, whole) = if clause.mentions(left, variable) { (left, right) } else { (right, left) };
    let factors = factors(terms, pattern)?;
    let holders = factors.iter().chain([&whole]).filter(|&&part| clause.mentions(part, variable)).count();
    let at = factors.iter().position(|&factor| factor == variable);
    let Some(at) = at.filter(|_| holders == 1 && terms.sort(variable) == Sort::String) else {
        return Ok(None);
    };
    let ends = [terms.concat(&factors[..at]), terms.concat(&factors[at + 1..])];
    Ok(Some(between(terms, whole, ends)))
}

/// `t = a u b` has at most one solution `u`.
pub(super) fn middle(terms: &mut Terms, clause: &Clause) -> Ticked<Option<Term>> {
    for &disjunct in &clause.disjuncts {
        let (atom, false) = terms.unsigned(disjunct) else { continue };
        for &variable in clause.variables.iter().rev() {
            if let Some((is_solvable, solution)) = solve_word(terms, clause, atom, variable)?
                && SOLVE_BOUND_VARIABLE.applies()
            {
                let rest = terms.or(&clause.disjuncts_but(&[disjunct]));
                let body = terms.implies(is_solvable, rest);
                return clause.at(terms, body, variable, solution).map(Some);
            }
        }
    }
    Ok(None)
}
