//! A universal over the positions of one string.
//!
//! The body looks at the string through *windows*: substrings of constant width, at constant distances from the
//! position. A position cuts the string in two, so the strings that break the body are a concatenation: of what it asks
//! of the length before the cut, and of the letters after it.

use dashu_int::IBig;
use plait_automata::Re;
use plait_budget::Ticked;
use plait_rules::table::quantifiers::QUANTIFIED_POSITIONS;
use plait_simplify::{LinearSum, Rewriter, as_language};
use plait_term::{Op, PeerOp, Sort, Term, TermMap, Terms};

use crate::folding::{folded, linear, rebuild, shifted, specialise};
use crate::quantifiers::clause::Clause;

/// How far the windows may lie apart, and how many conditions on the position may be told apart.
const MOST_DISTANCE: u8 = 16;
const MOST_CONDITIONS: usize = 6;

/// The body, in new variables.
struct Cut {
    string: Term,
    /// Where the first window starts, and the string from there on.
    position: Term,
    rest: Term,
    body: Term,
    /// Of the last window from the first.
    distance: u8,
    /// Whether the only window is one letter.
    is_letter: bool,
}

pub(super) fn language(terms: &mut Terms, clause: &Clause) -> Ticked<Option<Term>> {
    let [variable] = clause.variables[..] else { return Ok(None) };
    if terms.sort(variable) != Sort::Int || clause.is_inner(clause.body) || !QUANTIFIED_POSITIONS.is_on() {
        return Ok(None);
    } else if let Some(body) = with_codes(terms, clause, variable)? {
        return Ok(QUANTIFIED_POSITIONS.applies().then(|| terms.forall(&[variable], body, &[])));
    }
    let Some((cut, value)) = cut(terms, clause, variable)? else { return Ok(None) };
    let inside = match cut.whole_string(terms)? {
        Some(inside) => inside,
        None => return Ok(cut.between_bounds(terms)?.filter(|_| QUANTIFIED_POSITIONS.applies())),
    };
    QUANTIFIED_POSITIONS.require()?;
    // Just before the string, some windows already reach into it. Further out all are empty.
    let mut conjuncts = vec![inside];
    for before in 1..=cut.distance {
        let position = terms.int(-i16::from(before));
        let value = specialise(terms, &[cut.position], value, &[position])?;
        conjuncts.push(specialise(terms, &[variable], clause.body, &[value])?);
    }
    let (first, last) = (terms.int(-i16::from(cut.distance)), terms.len(cut.string));
    let outside = specialise(terms, &[cut.rest], cut.body, &[Term::EMPTY])?;
    let near = [terms.le(first, cut.position), terms.le(cut.position, last)];
    let near = terms.and(&near);
    let body = terms.or(&[near, outside]);
    conjuncts.push(terms.forall(&[cut.position], body, &[]));
    Ok(Some(terms.and(&conjuncts)))
}

/// The body with `str.to_code` for each `seq.nth` that the bounds keep inside its string, if there is one.
fn with_codes(terms: &mut Terms, clause: &Clause, variable: Term) -> Ticked<Option<Term>> {
    let mut codes = TermMap::default();
    for &part in &clause.parts {
        let Some([string, position]) = terms.matching(part, Op::Peer(PeerOp::CharAt)) else { continue };
        let (range, length) = (clause.range(terms, variable, clause.all())?, terms.len(string));
        let offset = linear(terms, position)?.minus(&LinearSum::atom(variable));
        let is_natural = |sum: LinearSum| sum.as_constant().is_some_and(|value| *value >= IBig::ZERO);
        let (mut is_after_start, mut is_before_end) = (false, false);
        for &lower in &range.lower {
            is_after_start |= is_natural(linear(terms, lower)?.plus(&offset));
        }
        for &upper in &range.upper {
            is_before_end |=
                is_natural(linear(terms, length)?.minus(&linear(terms, upper)?).minus(&offset).offset(-1));
        }
        if is_after_start && is_before_end {
            let letter = terms.at(string, position);
            codes.insert(part, terms.app(Op::ToCode, &[letter]));
        }
    }
    if codes.is_empty() {
        return Ok(None);
    }
    let mut step = |terms: &mut Terms, term: Term, args: &[Term]| {
        let originals = terms.copy_args(term);
        if !matches!(terms.op(term), Op::Number | Op::Eq)
            || !originals.iter().any(|arg| codes.contains_key(arg))
        {
            return folded(terms, terms.op(term), args);
        }
        let mut number = |at: usize| {
            codes.get(&originals[at]).map_or_else(|| folded(terms, Op::Number, &[args[at]]), |&code| Ok(code))
        };
        let numbers: Vec<Term> = (0..args.len()).map(&mut number).collect::<Ticked<_>>()?;
        Ok(if let [left, right] = numbers[..] { terms.eq(left, right) } else { numbers[0] })
    };
    let body = rebuild(terms, clause.body, &mut TermMap::default(), &mut step)?;
    Ok((!terms.holds_theory(body)).then_some(body))
}

/// With the bound variable in terms of the cut's position.
fn cut(terms: &mut Terms, clause: &Clause, variable: Term) -> Ticked<Option<(Cut, Term)>> {
    let mut windows = Vec::new();
    for &part in &clause.parts {
        if let Some([string, offset, width]) = terms.matching(part, Op::Substr)
            && clause.uses(string) == 0
        {
            windows.push((part, string, linear(terms, offset)?, width));
        }
    }
    let Some((_, string, start, _)) = windows.iter().min_by_key(|window| &window.2.constant).cloned() else {
        return Ok(None);
    };
    let mut base = start.clone();
    let Some(at) = base.summands.iter().position(|&(summand, _)| summand == variable) else {
        return Ok(None);
    };
    let (_, direction) = base.summands.remove(at);
    if !(&direction * &direction).is_one()
        || base.summands.iter().any(|&(summand, _)| clause.uses(summand) != 0)
    {
        return Ok(None);
    }
    let (position, rest) = (terms.variable("position", Sort::Int), terms.variable("rest", Sort::String));
    let value = LinearSum::atom(position).minus(&base).scaled(&direction).to_term(terms);
    let (mut keys, mut images, mut farthest, mut is_letter) = (vec![variable], vec![value], 0, true);
    for (window, other, offset, width) in windows {
        let distance = offset.minus(&start).as_constant().and_then(|distance| u8::try_from(distance).ok());
        let is_fixed = other == string && terms.is_constant(width);
        let Some(distance) = distance.filter(|&distance| is_fixed && distance <= MOST_DISTANCE) else {
            return Ok(None);
        };
        (farthest, is_letter) = (distance.max(farthest), is_letter && distance == 0 && width == Term::ONE);
        let distance = terms.int(distance);
        keys.push(window);
        images.push(terms.substr(rest, distance, width));
    }
    let body = specialise(terms, &keys, clause.body, &images)?;
    Ok(Some((Cut { string, position, rest, body, distance: farthest, is_letter }, value)))
}

impl Cut {
    /// The formula that the body holds at each position from 0 to the length.
    fn whole_string(&self, terms: &mut Terms) -> Ticked<Option<Term>> {
        if terms.is_constant(self.string) {
            return Ok(None);
        }
        let front = terms.variable("front", Sort::String);
        let [length, before, after] = [self.string, front, self.rest].map(|string| terms.len(string));
        let total = terms.add(&[before, after]);
        let body = specialise(terms, &[self.position, length], self.body, &[before, total])?;
        if terms.holds_theory(body) {
            return Ok(None);
        }
        let body = Rewriter::default().rewrite(terms, body)?;
        let breaches = self.breaches(terms, body, front, Re::ALL, MOST_CONDITIONS)?;
        let breached = breaches.map(|breaches| terms.member(self.string, breaches));
        Ok(breached.map(|breached| terms.not(breached)))
    }

    /// The strings that break the body at a cut after one of `fronts`, by cases on its conditions on the front.
    fn breaches(
        &self,
        terms: &mut Terms,
        body: Term,
        front: Term,
        fronts: Re,
        depth: usize,
    ) -> Ticked<Option<Re>> {
        let Some(clause) = Clause::over(terms, &[front], body)? else { return Ok(None) };
        let Some(&condition) = clause.parts.iter().find(|&&part| terms.sort(part) == Sort::Bool) else {
            let denied = terms.not(body);
            return Ok(
                as_language(terms, denied, self.rest)?.map(|rests| terms.regexes.concat(fronts, rests))
            );
        };
        let Some(holds) = as_language(terms, condition, front)?.filter(|_| depth > 0) else {
            return Ok(None);
        };
        let mut all = Re::NONE;
        for (truth, fronts) in [
            (Term::TRUE, terms.regexes.inter(fronts, holds)),
            (Term::FALSE, terms.regexes.difference(fronts, holds)),
        ] {
            if !terms.regexes.is_empty(fronts)? {
                let case = specialise(terms, &[condition], body, &[truth])?;
                let Some(more) = self.breaches(terms, case, front, fronts, depth - 1)? else {
                    return Ok(None);
                };
                all = terms.regexes.union(all, more);
            }
        }
        Ok(Some(all))
    }

    /// The whole universal, if it asks the same of each letter between two bounds of any kind.
    fn between_bounds(&self, terms: &mut Terms) -> Ticked<Option<Term>> {
        let Some(clause) =
            Clause::over(terms, &[self.position, self.rest], self.body)?.filter(|_| self.is_letter)
        else {
            return Ok(None);
        };
        let range = clause.range(terms, self.position, clause.uses(self.position))?;
        let demand = terms.or(&clause.disjuncts_but(&range.guards));
        let Some([first, last]) = range.ends(terms).filter(|_| !terms.holds_theory(demand)) else {
            return Ok(None);
        };
        let Some(allowed) = as_language(terms, demand, self.rest)? else { return Ok(None) };
        let letters = terms.regexes.inter(allowed, Re::ANY_CHAR);
        let (words, is_natural) = (terms.regexes.star(letters), terms.le(Term::ZERO, first));
        let (start, end) = (terms.ite(is_natural, first, Term::ZERO), shifted(terms, last, 1)?);
        let width = terms.sub(end, start);
        let width = shifted(terms, width, 0)?;
        let piece = terms.substr(self.string, start, width);
        let mut conjuncts = vec![terms.member(piece, words)];
        if !terms.regexes.nullable(allowed) {
            let length = terms.len(self.string);
            let is_inside = [is_natural, terms.le(end, length)];
            let (is_inhabited, is_inside) = (terms.le(first, last), terms.and(&is_inside));
            conjuncts.push(terms.implies(is_inhabited, is_inside));
        }
        Ok(Some(terms.and(&conjuncts)))
    }
}
