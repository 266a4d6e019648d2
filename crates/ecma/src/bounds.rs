//! Regular bounds on the language of a pattern with back-references.
//!
//! A sequence in which a group comes before its references has a case for each text of that group, and one for a
//! group that takes no part. That is exact if the group has few texts, as in `(["']).*\1`. Otherwise the cases for the
//! texts that are known make a lower bound, and for an upper bound a reference matches whatever its group could.
//! A negated look-around swaps the two.

use std::collections::{BTreeMap, BTreeSet};

use plait_automata::{Char, CharSet, Word};
use plait_budget::{Ticked, charge, deeper, tick};

use crate::pattern::{Group, Node, Pattern, Quantifier, Side};
use crate::unicode::Cases;

/// How many copies of a part of the pattern the cases may make.
const MOST_CASES: usize = 256;
/// A group with a longer text is not taken case by case.
const LONGEST_CASE: usize = 256;
/// Each letter of a text becomes a class.
const WORK_PER_LETTER: usize = 4;
/// Finding the other cases of a wider class is slow, and gains little over taking all letters.
const WIDEST_CLOSED: usize = 1024;

/// Some words that each group may capture.
pub type Texts = BTreeMap<Group, BTreeSet<Word>>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Bound {
    Lower,
    Upper,
}

#[derive(Clone, Copy)]
struct Context {
    bound: Bound,
    direction: Side,
    /// How many cases there may still be.
    room: usize,
}

struct Bounder<'a> {
    whole: &'a Pattern,
    texts: &'a Texts,
    is_exact: bool,
    /// For each reference so far, what it may consume.
    widened: Vec<(Group, Cases, Pattern)>,
}

impl Pattern {
    /// A pattern without back-references that matches at most or at least these subjects, and whether just these.
    pub fn bound(&self, bound: Bound, texts: &Texts) -> Ticked<(Pattern, bool)> {
        let mut bounder = Bounder { whole: self, texts, is_exact: true, widened: Vec::new() };
        let pattern = bounder.resolve(self, Context { bound, direction: Side::Ahead, room: MOST_CASES })?;
        Ok((pattern, bounder.is_exact))
    }

    /// A pattern with neither back-references nor look-arounds, of all that a part of this one may consume.
    pub fn widen(&self, part: &Pattern) -> Pattern {
        loosened(part, &|group, cases| {
            let Some(body) = self.body_of(group) else { return Pattern::word(&[]) };
            let anything =
                Pattern::class(CharSet::full()).repeat(Quantifier { min: 0, max: None, greedy: true });
            let texts = with_cases(&loosened(body, &|_, _| anything.clone()), cases);
            Pattern::choice(vec![texts, Pattern::word(&[])])
        })
    }

    fn body_of(&self, group: Group) -> Option<&Pattern> {
        match self.node() {
            Node::Capture(body, own) if *own == group => Some(body),
            _ => self.child_with(group)?.body_of(group),
        }
    }

    fn child_with(&self, group: Group) -> Option<&Pattern> {
        self.node().children().iter().find(|child| child.groups().contains(&group))
    }
}

impl Bounder<'_> {
    fn resolve(&mut self, pattern: &Pattern, mut context: Context) -> Ticked<Pattern> {
        tick()?;
        match pattern.node() {
            _ if pattern.references().is_empty() => return Ok(pattern.clone()),
            &Node::Reference(group, cases) => {
                self.is_exact = false;
                let nothing = || Pattern::choice(Vec::new());
                return Ok(if context.bound == Bound::Upper {
                    self.widened(pattern, group, cases)?
                } else {
                    nothing()
                });
            }
            Node::Look(_, look) => {
                context.direction = look.side;
                if look.negated {
                    context.bound = if context.bound == Bound::Upper { Bound::Lower } else { Bound::Upper };
                }
            }
            Node::Sequence(parts) if context.direction == Side::Ahead => {
                for &group in pattern.references() {
                    if let Some(cases) = self.cases(pattern, parts, group, context)? {
                        context.room /= cases.len().max(1);
                        return Pattern::from(Node::Choice(cases))
                            .try_map(|case| deeper(|| self.resolve(case, context)));
                    }
                }
            }
            _ => {}
        }
        pattern.try_map(|child| deeper(|| self.resolve(child, context)))
    }

    fn widened(&mut self, reference: &Pattern, group: Group, cases: Cases) -> Ticked<Pattern> {
        charge(self.widened.len())?;
        let known = self.widened.iter().position(|known| (known.0, known.1) == (group, cases));
        let position = known.unwrap_or_else(|| {
            self.widened.push((group, cases, self.whole.widen(reference)));
            self.widened.len() - 1
        });
        Ok(self.widened[position].2.clone())
    }

    /// The sequence for each text of the group, if the references follow it and that gives the bound.
    fn cases(
        &mut self,
        sequence: &Pattern,
        parts: &[Pattern],
        group: Group,
        context: Context,
    ) -> Ticked<Option<Vec<Pattern>>> {
        charge(parts.len())?;
        let Some(holder) = parts.iter().position(|part| part.groups().contains(&group)) else {
            return Ok(None);
        };
        if parts[..=holder].iter().any(|part| part.references().contains(&group)) {
            return Ok(None);
        }
        let path: Vec<&Pattern> =
            std::iter::successors(Some(&parts[holder]), |part| part.child_with(group)).collect();
        let body = &path[path.len() - 1].node().children()[0];
        let is_referred_to = |inner: &Group| sequence.references().contains(inner);
        if path.iter().any(|part| matches!(part.node(), Node::Look(..)))
            || body.looks_around()
            || !body.references().is_empty()
            || body.groups().iter().any(is_referred_to)
        {
            return Ok(None);
        }
        // The turns of a loop may capture different texts.
        let is_looped =
            path.iter().any(|part| matches!(part.node(), Node::Repeat(_, turns) if turns.max != Some(1)));
        let words = match words(body, context.room)?.filter(|_| !is_looped) {
            Some(all) => all,
            None if context.bound == Bound::Upper => return Ok(None),
            None => self.known_words(group, body, context.room)?,
        };
        let is_optional = path.iter().any(|part| matches!(part.node(), Node::Choice(_) | Node::Repeat(..)));
        let texts = words.iter().map(|word| Some(&word[..])).chain(is_optional.then_some(None));
        texts.map(|text| specialised(sequence, group, text)).collect::<Ticked<_>>().map(Some)
    }

    fn known_words(&mut self, group: Group, body: &Pattern, most: usize) -> Ticked<BTreeSet<Word>> {
        self.is_exact = false;
        let mut words = BTreeSet::new();
        for word in self.texts.get(&group).into_iter().flatten() {
            if words.len() < most && body.match_whole(word)?.is_some() {
                words.insert(word.clone());
            }
        }
        Ok(words)
    }
}

/// The paths on which the group captures this text each time, or takes no part, with its references spelt out.
fn specialised(pattern: &Pattern, group: Group, text: Option<&[Char]>) -> Ticked<Pattern> {
    let is_spelt_out =
        matches!(*pattern.node(), Node::Reference(own, _) | Node::Capture(_, own) if own == group);
    charge(
        1 + pattern.node().children().len()
            + text.filter(|_| is_spelt_out).map_or(0, |text| WORK_PER_LETTER * text.len()),
    )?;
    let holder = pattern.child_with(group).filter(|_| text.is_some());
    let inside = |child: &Pattern| specialised(child, group, text);
    Ok(match (pattern.node(), holder) {
        (Node::Reference(own, cases), _) if *own == group => {
            with_cases(&Pattern::word(text.unwrap_or_default()), *cases)
        }
        (Node::Capture(_, own), _) if *own == group => {
            text.map_or(Pattern::choice(Vec::new()), Pattern::word)
        }
        (Node::Choice(_), Some(holder)) => inside(holder)?,
        (Node::Repeat(_, turns), Some(body)) => {
            inside(body)?.repeat(Quantifier { min: turns.min.max(1), ..*turns })
        }
        _ if pattern.groups().contains(&group) || pattern.references().contains(&group) => {
            pattern.try_map(inside)?
        }
        _ => pattern.clone(),
    })
}

/// All the words of a pattern of classes, if there are at most so many and that is easy to see.
fn words(pattern: &Pattern, most: usize) -> Ticked<Option<BTreeSet<Word>>> {
    let mut all = BTreeSet::new();
    match pattern.node() {
        Node::Class(class) if class.len() <= most => all.extend(class.chars().map(|letter| vec![letter])),
        Node::Capture(body, _) => return words(body, most),
        Node::Choice(alternatives) => {
            for alternative in alternatives {
                let Some(more) = words(alternative, most)? else { return Ok(None) };
                all.extend(more);
            }
        }
        Node::Sequence(parts) => {
            all.insert(Word::new());
            for part in parts {
                let Some(tails) = words(part, most / all.len().max(1))? else { return Ok(None) };
                charge(all.iter().map(|head| (1 + head.len() / 16) * tails.len()).sum())?;
                all = all
                    .iter()
                    .flat_map(|head| tails.iter().map(move |tail| [&head[..], tail].concat()))
                    .collect();
            }
        }
        &Node::Repeat(ref body, Quantifier { min, max: Some(max @ ..=8), .. }) => {
            let turns = (min..=max).map(|count| Pattern::sequence(vec![body.clone(); count as usize]));
            return words(&Pattern::choice(turns.collect()), most);
        }
        _ => return Ok(None),
    }
    tick()?;
    Ok((all.len() <= most && all.iter().all(|word| word.len() <= LONGEST_CASE)).then_some(all))
}

/// Without look-arounds and groups, and with another pattern for each back-reference.
fn loosened(pattern: &Pattern, reference: &dyn Fn(Group, Cases) -> Pattern) -> Pattern {
    match *pattern.node() {
        Node::Reference(group, cases) => reference(group, cases),
        Node::Look(..) => Pattern::word(&[]),
        Node::Capture(ref body, _) => loosened(body, reference),
        _ => pattern.map(|child| loosened(child, reference)),
    }
}

/// Exact for a word, and at least the other cases of any other pattern.
fn with_cases(pattern: &Pattern, cases: Cases) -> Pattern {
    match pattern.node() {
        _ if cases == Cases::Distinct => pattern.clone(),
        Node::Class(class) if class.len() > WIDEST_CLOSED => Pattern::class(CharSet::full()),
        Node::Class(class) => Pattern::class(cases.close(class.clone())),
        _ => pattern.map(|child| with_cases(child, cases)),
    }
}
