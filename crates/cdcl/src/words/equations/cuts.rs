//! Cutting `s t = u v` into `s = u` and `t = v` where `s` and `u` have the same length in every model: they
//! hold the same variables and as many letters, a variable of fixed length counting as letters.

use crate::words::search::{Context, End, Fact, System};
use crate::words::{Basic, Concat, Token, variables};
use plait_arith::Var;
use rustc_hash::FxHashMap;

use super::sides;

pub fn fixed_length(cx: &Context, system: &System, var: Var) -> Option<u64> {
    let (least, most) = cx.terms.regexes.length_bounds(system.language(var));
    (most == Some(least) && least < u64::from(u32::MAX)).then_some(least)
}

/// Replaces the equation by its pieces, if there is a cut.
pub fn cut(cx: &Context, system: &mut System, equation: &Fact) -> bool {
    let both = sides(equation).expect("the fact is an equation");
    for end in End::BOTH {
        let [left, right] = both.map(|side| end.orient(side.clone()));
        let mut cuts = find_cuts(cx, system, &left, &right);
        if cuts.is_empty() {
            continue;
        }
        let is_fixed = |var: &Var| fixed_length(cx, system, *var).is_some();
        let fixed: Concat =
            variables(&left).chain(variables(&right)).filter(is_fixed).map(Token::Var).collect();
        let reason = system.with_languages(&equation.reason, &fixed);
        cuts.push((left.len(), right.len()));
        let mut from = (0, 0);
        for to in cuts {
            let pieces = [&left[from.0..to.0], &right[from.1..to.1]];
            if pieces[0] != pieces[1] {
                let [left, right] = pieces.map(|piece| end.orient(piece.to_vec()));
                system.add_fact(Fact {
                    basic: Basic::Equal(left, right),
                    reason: reason.clone(),
                    ..*equation
                });
            }
            from = to;
        }
        return true;
    }
    false
}

/// The sizes of the pairs of prefixes with equal lengths, increasing, without the empty and the whole pair.
fn find_cuts(cx: &Context, system: &System, left: &[Token], right: &[Token]) -> Vec<(usize, usize)> {
    let known = |token: Token| token.as_var().map_or(Ok(1), |var| fixed_length(cx, system, var).ok_or(var));
    // Sums of pseudo-random weights propose the cuts, and an exact comparison confirms them.
    let sums = |side: &[Token]| -> Vec<u64> {
        let weights = side.iter().map(|&token| known(token).unwrap_or_else(scramble));
        weights
            .scan(0u64, |sum, weight| {
                *sum = sum.wrapping_add(weight);
                Some(*sum)
            })
            .collect()
    };
    let exact = |piece: &[Token]| {
        let mut open: Vec<Var> = piece.iter().filter_map(|&token| known(token).err()).collect();
        open.sort_unstable();
        (open, piece.iter().filter_map(|&token| known(token).ok()).sum::<u64>())
    };
    let ends: FxHashMap<u64, usize> = sums(left).into_iter().zip(1..).collect();
    let (mut cuts, mut from) = (Vec::new(), (0, 0));
    for (sum, right_end) in sums(right).into_iter().zip(1..) {
        if let Some(&left_end) = ends.get(&sum)
            && left_end > from.0
            && (left_end, right_end) != (left.len(), right.len())
            && exact(&left[from.0..left_end]) == exact(&right[from.1..right_end])
        {
            from = (left_end, right_end);
            cuts.push(from);
        }
    }
    cuts
}

fn scramble(var: Var) -> u64 {
    let mixed = (var.index() as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (mixed ^ (mixed >> 29)).wrapping_mul(0xBF58_476D_1CE4_E5B9)
}
