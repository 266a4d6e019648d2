//! The rules `empty` and `columns`, against the definitions and brute force.

mod columns;
mod languages;
mod naive;

use plait_check::{Function, Term, Terms};

/// How many random cases a test tries: `usual`, times `PLAIT_SEEDS` if that is set.
fn rounds(usual: u64) -> u64 {
    usual * std::env::var("PLAIT_SEEDS").map_or(1, |factor| factor.parse().unwrap())
}

/// Different string terms that the normal form leaves alone.
fn strings<const N: usize>(terms: &mut Terms) -> [Term; N] {
    std::array::from_fn(|index| {
        let languages =
            [naive::all(), naive::word(&index.to_string())].map(|regex| naive::term(terms, &regex));
        terms.apply(Function::Separator, &languages).unwrap()
    })
}
