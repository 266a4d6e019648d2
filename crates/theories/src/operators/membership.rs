//! A membership in a pattern with back-references.
//!
//! It is a Boolean variable between two regular bounds, and where it is true the subject falls into [`Pieces`]. A model
//! that the matcher contradicts teaches texts of the groups, which tighten the bounds, and a way to cut the subject.

use plait_automata::{CharSet, Word};
use plait_budget::Ticked;
use plait_ecma::{Bound, Pattern, Texts};
use plait_rules::table::operators as rule;
use plait_term::{Sort, Term, Terms};

use super::pieces::Pieces;
use crate::ledger::Ledger;
use crate::round::Round;

pub(super) struct Membership {
    atom: Term,
    subject: Term,
    pattern: Pattern,
    pieces: Pieces,
    texts: Texts,
    /// Of the subjects in the models so far.
    letters: CharSet,
}

impl Membership {
    /// A formula for the membership, and what is left to refine if that is not exact.
    pub fn reduce(
        subject: Term,
        pattern: Pattern,
        terms: &mut Terms,
        ledger: &mut Ledger,
    ) -> Ticked<(Term, Option<Self>)> {
        if let Some(word) = terms.as_word(subject) {
            rule::REFERENCE_VERDICT.require()?;
            return Ok((Term::from_bool(pattern.match_whole(word)?.is_some()), None));
        }
        rule::REFERENCE_BOUNDS.require()?;
        let (upper, is_exact) = pattern.bound(Bound::Upper, &Texts::new())?;
        let is_below = member(terms, subject, &upper)?;
        if is_exact {
            return Ok((is_below, None));
        }
        let (atom, pieces) = (terms.variable("matches", Sort::Bool), Pieces::of(terms, &pattern, subject)?);
        ledger.assume(terms.implies(atom, is_below));
        if rule::REFERENCE_EQUATIONS.applies() {
            ledger.assume(terms.implies(atom, pieces.formula));
        }
        let (texts, letters) = (Texts::new(), CharSet::empty());
        Ok((atom, Some(Membership { atom, subject, pattern, pieces, texts, letters })))
    }

    pub fn refine(&mut self, round: &mut Round) -> Ticked<()> {
        let word = round.value(self.subject)?.word().to_vec();
        let matches = self.pattern.match_whole(&word)?.is_some();
        if matches == round.holds(self.atom)? {
            return Ok(());
        }
        if matches {
            self.pieces.sufficient_cuts(round, &word)?.into_iter().for_each(|cut| {
                let lemma = round.terms().implies(cut, self.atom);
                round.add_lemma(lemma);
            });
        }
        self.learn(&word)?;
        self.tighten(round)?;
        rule::REFERENCE_VERDICT.require()?;
        let terms = round.terms();
        let literal = terms.word(&word);
        let (is_literal, verdict) = (terms.eq(self.subject, literal), terms.signed(self.atom, matches));
        let lemma = terms.implies(is_literal, verdict);
        round.add_lemma(lemma);
        Ok(())
    }

    fn learn(&mut self, word: &Word) -> Ticked<()> {
        for (group, text) in self.pattern.referred_texts(word)? {
            self.texts.entry(group).or_default().insert(text);
        }
        self.letters = self.letters.union(&CharSet::from_ranges(word.iter().map(|&letter| (letter, letter))));
        for &group in self.pattern.references() {
            self.texts.entry(group).or_default().extend(self.letters.chars().map(|letter| vec![letter]));
        }
        Ok(())
    }

    /// Adds the bounds for the texts so far. The next model is sought where they settle the matter, and else among the
    /// words of known letters, on which they do so for groups of one letter.
    fn tighten(&self, round: &mut Round) -> Ticked<()> {
        rule::REFERENCE_BOUNDS.require()?;
        let terms = round.terms();
        let is_above = member(terms, self.subject, &self.pattern.bound(Bound::Lower, &self.texts)?.0)?;
        let is_below = member(terms, self.subject, &self.pattern.bound(Bound::Upper, &self.texts)?.0)?;
        let lemmas = [terms.implies(is_above, self.atom), terms.implies(self.atom, is_below)];
        let is_settled = terms.implies(is_below, is_above);
        let letter = terms.regexes.class(self.letters.clone());
        let familiar = terms.regexes.star(letter);
        let is_familiar = terms.member(self.subject, familiar);
        lemmas.into_iter().for_each(|lemma| round.add_lemma(lemma));
        round.guess(&[is_settled]);
        round.guess(&[is_familiar]);
        Ok(())
    }
}

fn member(terms: &mut Terms, subject: Term, pattern: &Pattern) -> Ticked<Term> {
    let language = pattern.language(&mut terms.regexes)?;
    Ok(terms.member(subject, language))
}
