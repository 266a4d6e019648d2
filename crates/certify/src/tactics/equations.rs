//! What a word equation says by its form alone: where it falls in two, its letter counts, and overlaps.

use plait_arith::Int;
use plait_budget::{Ticked, charge};
use plait_check::Term;
use plait_rules::table::certificates::{PROVE_BY_CANCELLING, PROVE_BY_COUNTING, PROVE_PERIOD};
use rustc_hash::FxHashMap;

use crate::lemma::Lemmas;
use crate::store::Store;
use crate::view::View;

/// A place in a side: after so many parts, and so many letters of the next.
type Place = (usize, usize);

pub fn simplify(store: &mut Store, view: &View, lemmas: &mut Lemmas) -> Ticked<()> {
    for (equation, sides) in view.equalities(store, true) {
        let parts = sides.map(|side| store.parts(side));
        charge(parts[0].len() + parts[1].len())?;
        if parts.iter().all(|parts| parts.len() == 1) {
            continue;
        }
        if let Some(letter) = unbalanced_letter(store, &parts)? {
            let letter = store.number(letter)?;
            lemmas.instance(PROVE_BY_COUNTING, equation, "equal-count", [sides[0], sides[1], letter, letter]);
        } else if let Some([left, right]) = common_cut(store, &parts)? {
            cancel(store, equation, &parts, [left, right], lemmas)?;
        } else {
            overlap(store, equation, &parts[0], &parts[1], lemmas)?;
            overlap(store, equation, &parts[1], &parts[0], lemmas)?;
        }
    }
    Ok(())
}

/// Cuts each equation at the first borders between parts that the proposed lengths put at one position.
pub fn align(store: &mut Store, view: &View, lemmas: &mut Lemmas) -> Ticked<()> {
    for (equation, sides) in view.equalities(store, true) {
        let parts = sides.map(|side| store.parts(side));
        let mut borders = [Vec::new(), Vec::new()];
        for (parts, borders) in parts.iter().zip(&mut borders) {
            for &part in &parts[..parts.len() - 1] {
                borders.push(borders.last().unwrap_or(&0) + view.length(store, part)?);
            }
        }
        charge(borders[0].len() + borders[1].len())?;
        let shared = |(left, border)| Some([(left + 1, 0), (borders[1].binary_search(border).ok()? + 1, 0)]);
        if let Some(places) = borders[0].iter().enumerate().find_map(shared) {
            cancel(store, equation, &parts, places, lemmas)?;
        }
    }
    Ok(())
}

fn cancel(
    store: &mut Store,
    equation: Term,
    sides: &[Vec<Term>; 2],
    places: [Place; 2],
    lemmas: &mut Lemmas,
) -> Ticked<()> {
    let halves = [halves(store, &sides[0], places[0])?, halves(store, &sides[1], places[1])?].concat();
    lemmas.instance(PROVE_BY_CANCELLING, equation, "cancel-left", &halves[..]);
    lemmas.instance(PROVE_BY_CANCELLING, equation, "cancel-right", halves);
    Ok(())
}

/// A letter of which the sides cannot have equally many, by signs or by divisibility.
fn unbalanced_letter(store: &Store, sides: &[Vec<Term>; 2]) -> Ticked<Option<u32>> {
    let (mut letters, mut unknowns) = (FxHashMap::<u32, i64>::default(), FxHashMap::<Term, i64>::default());
    for (side, sign) in sides.iter().zip([1, -1]) {
        for &part in side {
            match store.as_word(part) {
                Some(word) => {
                    charge(word.len() / 4)?;
                    word.iter().for_each(|&letter| *letters.entry(letter).or_default() += sign);
                }
                None => *unknowns.entry(part).or_default() += sign,
            }
        }
    }
    let step = unknowns.values().fold(Int::ZERO, |step, &count| step.gcd(&count.into()));
    let can_balance = |excess: i64| {
        unknowns.values().any(|count| count.signum() == -excess.signum())
            && Int::from(excess).rem_euclid(&step).is_zero()
    };
    Ok(letters
        .into_iter()
        .filter(|&(_, excess)| excess != 0 && !can_balance(excess))
        .map(|(letter, _)| letter)
        .min())
}

/// Places inside the sides before which, or after which, they have one length whatever the unknowns are.
fn common_cut(store: &mut Store, sides: &[Vec<Term>; 2]) -> Ticked<Option<[Place; 2]>> {
    for from_end in [false, true] {
        let left = stretches(store, &sides[0], from_end)?;
        let right: FxHashMap<Term, Stretch> = stretches(store, &sides[1], from_end)?.into_iter().collect();
        for (unknowns, left) in left {
            let Some(right) = right.get(&unknowns) else { continue };
            let (least, most) = (left.letters.max(right.letters), left.end().min(right.end()));
            for letters in [most, least].into_iter().filter(|_| least <= most) {
                let places = [&left, right].map(|stretch| stretch.place(letters, from_end));
                let is_at = |end: fn(&[Term]) -> Place| {
                    places.iter().zip(sides).all(|(&place, side)| place == end(side))
                };
                if !is_at(|_| (0, 0)) && !is_at(|side| (side.len(), 0)) {
                    return Ok(Some(places));
                }
            }
        }
    }
    Ok(None)
}

/// The literal between two unknown parts, which may be empty.
struct Stretch {
    /// The number of its part, or else of the part after it.
    part: usize,
    length: usize,
    /// How many letters of other literals have been passed.
    letters: usize,
}

impl Stretch {
    fn end(&self) -> usize {
        self.letters + self.length
    }

    fn place(&self, letters: usize, from_end: bool) -> Place {
        let inside = if from_end { self.end() - letters } else { letters - self.letters };
        if inside > 0 && inside == self.length { (self.part + 1, 0) } else { (self.part, inside) }
    }
}

/// Each with the total length of the unknown parts that have been passed.
fn stretches(store: &mut Store, parts: &[Term], from_end: bool) -> Ticked<Vec<(Term, Stretch)>> {
    let first = Stretch { part: if from_end { parts.len() } else { 0 }, length: 0, letters: 0 };
    let mut all = vec![(store.number(0)?, first)];
    for step in 0..parts.len() {
        let part = if from_end { parts.len() - 1 - step } else { step };
        let (unknowns, last) = all.last_mut().expect("there is a first");
        if let Some(word) = store.as_word(parts[part]) {
            (last.part, last.length) = (part, word.len());
        } else {
            let length = store.length(parts[part])?;
            let next = Stretch { part: part + usize::from(!from_end), length: 0, letters: last.end() };
            let unknowns = store.add(*unknowns, length)?;
            all.push((unknowns, next));
        }
    }
    Ok(all)
}

fn halves(store: &mut Store, parts: &[Term], (part, inside): Place) -> Ticked<[Term; 2]> {
    let (mut before, mut after) = (parts[..part].to_vec(), parts[part..].to_vec());
    if inside > 0 {
        let word = store.as_word(parts[part]).expect("only a literal is cut");
        before.push(store.word(&word[..inside])?);
        after[0] = store.word(&word[inside..])?;
    }
    Ok([store.concat(&before)?, store.concat(&after)?])
}

/// `x … = w x …` makes `x` periodic, and so does its mirror image.
fn overlap(
    store: &mut Store,
    equation: Term,
    left: &[Term],
    right: &[Term],
    lemmas: &mut Lemmas,
) -> Ticked<()> {
    if let ([first, rest @ ..], [period, again, others @ ..]) = (left, right)
        && first == again
        && store.is_word(*period)
    {
        lemmas.instance(
            PROVE_PERIOD,
            equation,
            "period",
            [*first, store.concat(rest)?, *period, store.concat(others)?],
        );
    }
    if let ([rest @ .., last], [others @ .., again, period]) = (left, right)
        && last == again
        && store.is_word(*period)
    {
        let args = [*last, store.concat(rest)?, *period, store.concat(others)?];
        lemmas.instance(PROVE_PERIOD, equation, "period-backward", args);
    }
    Ok(())
}
