//! A match of a pattern with back-references as word equations.
//!
//! The subject is cut along the syntax of the pattern, down to the parts that are regular. A group that is referred to
//! has a variable, which is empty if the group takes no part. Of a loop, only the last turn is cut. What cannot be said
//! so is left out, which makes the formula necessary for a match, and no longer sufficient.

mod instances;
mod leaves;

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexMap;
use plait_automata::Re;
use plait_budget::{Ticked, charge, deeper};
use plait_ecma::{Group, Look, Node, Pattern, Quantifier, Side};
use plait_term::{Op, Sort, Term, Terms};
use rustc_hash::FxBuildHasher;

pub(super) struct Pieces {
    pub formula: Term,
    subject: Term,
    /// Each variable of the formula, from left to right, and all that comes before it in the subject.
    places: IndexMap<Term, Term, FxBuildHasher>,
    is_sufficient: bool,
}

/// A stretch of the subject, and all that is on either side.
#[derive(Clone, Copy)]
struct Span {
    before: Term,
    piece: Term,
    after: Term,
}

struct Cutter<'a> {
    terms: &'a mut Terms,
    whole: &'a Pattern,
    pieces: Pieces,
    texts: BTreeMap<Group, Term>,
    /// The groups that have ended. A reference to any other is empty.
    closed: BTreeSet<Group>,
    /// Those of look-arounds that have ended, whose texts depend on priorities.
    atomic: BTreeSet<Group>,
}

impl Pieces {
    pub fn of(terms: &mut Terms, pattern: &Pattern, subject: Term) -> Ticked<Pieces> {
        let texts = pattern
            .references()
            .iter()
            .map(|&group| (group, terms.variable("group", Sort::String)))
            .collect();
        let pieces =
            Pieces { formula: Term::TRUE, subject, places: IndexMap::default(), is_sufficient: true };
        let (closed, atomic) = Default::default();
        let mut cutter = Cutter { terms, whole: pattern, pieces, texts, closed, atomic };
        let formula =
            cutter.cut(pattern, Span { before: Term::EMPTY, piece: subject, after: Term::EMPTY })?;
        Ok(Pieces { formula, ..cutter.pieces })
    }
}

impl Cutter<'_> {
    /// That the pattern matches the span.
    fn cut(&mut self, pattern: &Pattern, span: Span) -> Ticked<Term> {
        charge(1 + pattern.groups().len())?;
        if self.terms.is_var(span.piece) && span.piece != self.pieces.subject {
            self.pieces.places.entry(span.piece).or_insert(span.before);
        }
        let is_cut_anyway = !pattern.references().is_empty() && !matches!(pattern.node(), Node::Repeat(..));
        if !is_cut_anyway && let Some(regex) = self.regex(pattern)? {
            let conjuncts =
                [self.terms.app(Op::InRe, &[span.piece, regex]), self.commutation(pattern, span.piece)];
            return Ok(self.terms.and(&conjuncts));
        }
        let formula = deeper(|| match pattern.node() {
            Node::Sequence(parts) => self.sequence(parts, span),
            Node::Choice(alternatives) => self.choice(pattern, alternatives, span),
            Node::Repeat(body, turns) => self.repeat(body, *turns, span),
            Node::Capture(body, group) => self.capture(body, *group, span),
            Node::Look(body, look) => self.look(body, *look, span),
            Node::Reference(group, cases) => Ok(self.reference(*group, *cases, span.piece)),
            Node::Class(_) => unreachable!("a class is a regex"),
        })?;
        self.closed.extend(pattern.groups());
        Ok(formula)
    }

    fn variable(&mut self) -> Term {
        self.terms.variable("piece", Sort::String)
    }

    /// That these groups take no part.
    fn unset<'g>(&mut self, groups: impl Iterator<Item = &'g Group>) -> Vec<Term> {
        groups
            .filter_map(|group| self.texts.get(group))
            .map(|&text| self.terms.eq(text, Term::EMPTY))
            .collect()
    }

    fn sequence(&mut self, parts: &[Pattern], span: Span) -> Ticked<Term> {
        let is_regular = |part: &Pattern| self.is_language(part) && part.references().is_empty();
        let runs = parts.chunk_by(|left, right| is_regular(left) && is_regular(right));
        let parts: Vec<Pattern> = runs.map(|run| Pattern::sequence(run.to_vec())).collect();
        let piece_for =
            |part: &Pattern| if let Node::Look(..) = part.node() { Term::EMPTY } else { self.variable() };
        let pieces: Vec<Term> = parts.iter().map(piece_for).collect();
        let whole = self.terms.concat(&pieces);
        let mut conjuncts = vec![self.terms.eq(span.piece, whole)];
        for (at, part) in parts.iter().enumerate() {
            charge(pieces.len())?;
            let before = self.terms.concat(&[&[span.before], &pieces[..at]].concat());
            let after = self.terms.concat(&[&pieces[at + 1..], &[span.after]].concat());
            conjuncts.push(self.cut(part, Span { before, piece: pieces[at], after })?);
        }
        Ok(self.terms.and(&conjuncts))
    }

    fn choice(&mut self, choice: &Pattern, alternatives: &[Pattern], span: Span) -> Ticked<Term> {
        let mut cases = Vec::new();
        for alternative in alternatives {
            charge(choice.groups().len())?;
            let mut conjuncts =
                self.unset(choice.groups().iter().filter(|group| !alternative.groups().contains(group)));
            conjuncts.push(self.cut(alternative, span)?);
            cases.push(self.terms.and(&conjuncts));
        }
        Ok(self.terms.or(&cases))
    }

    fn capture(&mut self, body: &Pattern, group: Group, span: Span) -> Ticked<Term> {
        let matches = self.cut(body, span)?;
        let Some(&text) = self.texts.get(&group) else { return Ok(matches) };
        self.pieces.places.insert(text, span.before);
        let is_captured = self.terms.eq(text, span.piece);
        Ok(self.terms.and(&[is_captured, matches]))
    }

    fn repeat(
        &mut self,
        body: &Pattern,
        Quantifier { min, max, greedy }: Quantifier,
        span: Span,
    ) -> Ticked<Term> {
        let mut skipped = self.unset(body.groups().iter());
        skipped.extend([Term::from_bool(min == 0), self.terms.eq(span.piece, Term::EMPTY)]);
        let skipped = self.terms.and(&skipped);
        if max == Some(0) {
            self.pieces.is_sufficient = false;
            return Ok(skipped);
        }
        self.pieces.is_sufficient &= max == Some(1) || !body.looks_around() && body.references().is_empty();
        let (earlier, last) = (self.variable(), self.variable());
        self.pieces.places.insert(earlier, span.before);
        let (fewest, turn) = (min.saturating_sub(1), self.whole.widen(body));
        let mut takes_turns = |most| {
            let turns = turn.clone().repeat(Quantifier { min: fewest, max: most, greedy });
            turns.language(&mut self.terms.regexes).map(|language| self.terms.member(earlier, language))
        };
        let (are_turns, are_fewest) = (takes_turns(max.map(|max| max - 1))?, takes_turns(Some(fewest))?);
        let (whole, before) =
            (self.terms.concat(&[earlier, last]), self.terms.concat(&[span.before, earlier]));
        let mut taken = vec![
            self.terms.eq(span.piece, whole),
            are_turns,
            self.cut(body, Span { before, piece: last, ..span })?,
        ];
        if body.may_be_empty() {
            // Only a turn that is required may be empty.
            let is_empty = self.terms.eq(last, Term::EMPTY);
            taken.push(self.terms.implies(is_empty, if min == 0 { Term::FALSE } else { are_fewest }));
        }
        let taken = self.terms.and(&taken);
        Ok(self.terms.or(&[skipped, taken]))
    }

    fn look(&mut self, body: &Pattern, Look { side, negated }: Look, span: Span) -> Ticked<Term> {
        let (is_empty, all) = (self.terms.eq(span.piece, Term::EMPTY), self.terms.lang(Re::ALL));
        let sees = match (self.regex(body)?, side) {
            (Some(regex), _) => {
                let (beside, factors) = if side == Side::Ahead {
                    (span.after, [regex, all])
                } else {
                    (span.before, [all, regex])
                };
                let regex = self.terms.app(Op::ReConcat, &factors);
                let sees = self.terms.app(Op::InRe, &[beside, regex]);
                self.terms.signed(sees, !negated)
            }
            (None, Side::Ahead) if !negated => {
                let (piece, after) = (self.variable(), self.variable());
                let (ahead, seen) =
                    (self.terms.concat(&[piece, after]), self.terms.concat(&[span.before, piece]));
                let conjuncts =
                    [self.terms.eq(span.after, ahead), self.cut(body, Span { piece, after, ..span })?];
                self.pieces.places.insert(after, seen);
                self.terms.and(&conjuncts)
            }
            (None, _) => {
                self.pieces.is_sufficient = false;
                Term::TRUE
            }
        };
        self.atomic.extend(body.groups());
        Ok(self.terms.and(&[is_empty, sees]))
    }
}
