//! The parts of a pattern that are not cut: regexes, which may mention the texts of groups, and back-references.

use plait_budget::{Ticked, charge};
use plait_ecma::{Cases, Group, Node, Pattern, Quantifier};
use plait_term::{Args, Function, Op, Term};

use super::Cutter;

impl Cutter<'_> {
    /// Whether the pattern is a language, given the texts of the groups outside it.
    pub(super) fn is_language(&self, pattern: &Pattern) -> bool {
        !pattern.looks_around() && !pattern.groups().iter().any(|group| self.texts.contains_key(group))
    }

    /// That language.
    pub(super) fn regex(&mut self, pattern: &Pattern) -> Ticked<Option<Term>> {
        charge(1 + pattern.groups().len())?;
        if !self.is_language(pattern) {
            return Ok(None);
        } else if pattern.references().is_empty() {
            let language = pattern.language(&mut self.terms.regexes)?;
            return Ok(Some(self.terms.lang(language)));
        }
        let operands = pattern.node().children().iter().map(|child| self.regex(child));
        let Some(mut operands) = operands.collect::<Ticked<Option<Args>>>()? else { return Ok(None) };
        let op = match *pattern.node() {
            Node::Sequence(_) | Node::Capture(..) => Op::ReConcat,
            Node::Choice(_) => Op::ReUnion,
            Node::Repeat(_, Quantifier { min, max, .. }) => {
                operands.extend([min].into_iter().chain(max).map(|bound| self.terms.int(bound)));
                Op::ReLoop
            }
            Node::Reference(group, Cases::Distinct) => {
                operands.push(self.text(group));
                Op::ToRe
            }
            Node::Reference(..) | Node::Class(_) | Node::Look(..) => return Ok(None),
        };
        Ok(Some(self.terms.app(op, &operands)))
    }

    fn text(&mut self, group: Group) -> Term {
        self.pieces.is_sufficient &= !self.atomic.contains(&group);
        if self.closed.contains(&group) { self.texts[&group] } else { Term::EMPTY }
    }

    /// The powers of a text commute with it, which engines make more of than of a loop over a variable.
    pub(super) fn commutation(&mut self, pattern: &Pattern, piece: Term) -> Term {
        let Node::Repeat(body, Quantifier { max: None, .. }) = pattern.node() else { return Term::TRUE };
        let &Node::Reference(group, Cases::Distinct) = body.node() else { return Term::TRUE };
        let text = self.text(group);
        let (left, right) = (self.terms.concat(&[text, piece]), self.terms.concat(&[piece, text]));
        self.terms.eq(left, right)
    }

    pub(super) fn reference(&mut self, group: Group, cases: Cases, piece: Term) -> Term {
        let sides = [piece, self.text(group)];
        if cases == Cases::Distinct {
            return self.terms.eq(sides[0], sides[1]);
        }
        self.pieces.is_sufficient = false;
        let terms = &mut *self.terms;
        let (ascii, both) = (terms.regexes.range(0, 127), terms.concat(&sides));
        let ascii = terms.regexes.star(ascii);
        let [left, right] = sides.map(|side| terms.app(Op::Apply(Function::TO_LOWER), &[side]));
        let lengths = sides.map(|side| terms.len(side));
        let (is_ascii, are_alike) = (terms.member(both, ascii), terms.eq(left, right));
        let conjuncts = [terms.eq(lengths[0], lengths[1]), terms.implies(is_ascii, are_alike)];
        terms.and(&conjuncts)
    }
}
