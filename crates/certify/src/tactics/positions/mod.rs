//! Strings as rows of letters. The proposed lengths lay them out, and whatever fails there gives a lemma.
//!
//! A lemma names positions by index terms and not by numbers, so that one covers many layouts.

mod clashes;
mod digits;
mod grid;
mod layout;
mod mismatches;
mod segments;

use plait_budget::Ticked;

use crate::lemma::Lemmas;
use crate::store::Store;
use crate::view::View;

pub use digits::sum_digits;
pub use layout::Layout;
pub use mismatches::{differ_at_both_ends, differ_everywhere};

/// Looks for what the letters break: a disequality, the absence of a match, or a numeral.
pub fn repair(store: &mut Store, view: &View, layout: &Layout, lemmas: &mut Lemmas) -> Ticked<()> {
    mismatches::differ(store, view, layout, lemmas)?;
    mismatches::find_earlier_matches(store, view, layout, lemmas)?;
    digits::check(store, view, layout, lemmas)
}
