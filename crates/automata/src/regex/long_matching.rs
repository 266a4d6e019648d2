//! Matching and dividing words that are not written out.

use dashu_int::UBig;
use plait_budget::{Ticked, deeper, tick, with_fuel};
use rustc_hash::FxHashMap;

use super::{Node, Re, Regexes};
use crate::{LengthSet, Run, Runs, WORD_TOO_LONG};

/// The derivatives by the copies in one run must repeat within so many.
const MAX_ORBIT: usize = 1 << 17;
const LENGTHS_FUEL: u64 = 1_000_000;
/// How far from a landmark a cut is looked for.
const REACH: u8 = 64;

impl Regexes {
    pub fn matches_runs(&mut self, re: Re, word: &Runs) -> Ticked<bool> {
        tick()?;
        if self.is_counted(re)
            && let Some(answer) = deeper(|| self.matches_by_structure(re, word))?
        {
            return Ok(answer);
        }
        let rest = word.runs().iter().try_fold(re, |re, run| self.derivative_run(re, run))?;
        Ok(self.nullable(rest))
    }

    /// Derivatives would count a large loop down one by one, so lengths stand in for it where they can.
    fn matches_by_structure(&mut self, re: Re, word: &Runs) -> Ticked<Option<bool>> {
        Ok(Some(match self.node(re).clone() {
            Node::Complement(body) => !self.matches_runs(body, word)?,
            ref node @ (Node::Union(ref members) | Node::Inter(ref members)) => {
                let decisive = matches!(node, Node::Union(_));
                for &member in members.iter() {
                    if self.matches_runs(member, word)? == decisive {
                        return Ok(Some(decisive));
                    }
                }
                !decisive
            }
            Node::Repeat { body, lo, hi } if self.own_counter(re) > 0 => {
                let (least, most) = self.length_bounds(body);
                for size in [Some(least), most].into_iter().flatten().filter(|&size| size > 0) {
                    let rounds = word.length() / size;
                    let sized = self.of_length(size.into(), Some(size.into()));
                    let round = self.inter(body, sized);
                    let all_alike = self.star(round);
                    if lo <= rounds
                        && hi.as_ref().is_none_or(|hi| rounds <= *hi)
                        && self.matches_runs(all_alike, word)?
                    {
                        return Ok(Some(true));
                    }
                }
                // Rounds of mixed lengths are left to the derivatives.
                return Ok((least > 0 && most == Some(least)).then_some(false));
            }
            Node::Concat(head, tail) => {
                let cuts = with_fuel(LENGTHS_FUEL, || self.cuts(head, tail, word.length()))?;
                match cuts.as_ref().map(LengthSet::progressions) {
                    Some([]) => false,
                    Some([only]) if only.is_single() => self.cut(word, &only.first, head, tail)?.is_some(),
                    _ => return Ok(None),
                }
            }
            _ => return Ok(None),
        }))
    }

    fn derivative_run(&mut self, mut re: Re, run: &Run) -> Ticked<Re> {
        let (mut orbit, mut rounds) = (Vec::new(), FxHashMap::default());
        while run.count > orbit.len().into() {
            tick()?;
            if let Some(first) = rounds.insert(re, orbit.len()) {
                return Ok(orbit[first + (&run.count - first) % (orbit.len() - first)]);
            } else if orbit.len() == MAX_ORBIT {
                return Err(WORD_TOO_LONG);
            }
            orbit.push(re);
            re = self.derivative_word(re, &run.base)?;
        }
        Ok(re)
    }

    /// The lengths of `head` that leave a length of `tail`, out of `total` letters.
    pub(super) fn cuts(&mut self, head: Re, tail: Re, total: &UBig) -> Ticked<LengthSet> {
        let leaves_room = self.lengths(tail)?.subtracted_from(total)?;
        self.lengths(head)?.intersect(&leaves_room)
    }

    /// The two sides of `position`, if they are words of `head` and `tail`.
    fn cut(&mut self, word: &Runs, position: &UBig, head: Re, tail: Re) -> Ticked<Option<[Runs; 2]>> {
        let sides = [word.slice(&UBig::ZERO, position)?, word.slice(position, word.length())?];
        Ok((self.matches_runs(head, &sides[0])? && self.matches_runs(tail, &sides[1])?).then_some(sides))
    }

    /// A word of each part, which together spell `word`. Cuts are tried only near the ends of runs and of the
    /// lengths that the parts allow, and finding none is a limit.
    pub fn factorize_runs(&mut self, word: &Runs, parts: &[Re]) -> Ticked<Vec<Runs>> {
        let (mut factors, mut rest) = (Vec::new(), word.clone());
        'parts: for (index, &head) in parts.iter().enumerate() {
            let tail = self.concat_all(&parts[index + 1..]);
            let cuts = self.cuts(head, tail, rest.length())?;
            let ends = cuts.progressions().iter().flat_map(|each| [Some(&each.first), each.last.as_ref()]);
            for landmark in ends.flatten().cloned().chain(rest.seams()) {
                let start = landmark.max(REACH.into()) - REACH;
                for position in (0..=2 * REACH).map(|step| &start + step).filter(|cut| cuts.contains(cut)) {
                    if let Some([factor, after]) = self.cut(&rest, &position, head, tail)? {
                        factors.push(factor);
                        rest = after;
                        continue 'parts;
                    }
                }
            }
            return Err(WORD_TOO_LONG);
        }
        Ok(factors)
    }
}
