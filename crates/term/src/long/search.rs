//! Looking for one word in another, when either may be too long to write out.

use dashu_int::UBig;
use plait_automata::{Char, CharSet, Runs, WORD_TOO_LONG};
use plait_budget::Ticked;

use crate::words::{self, is_long};

/// The first position of `needle` in `haystack`.
pub fn find(haystack: &Runs, needle: &Runs) -> Ticked<Option<UBig>> {
    let letters: CharSet = haystack.letters().collect();
    if haystack.occurs_at(&UBig::ZERO, needle)? {
        Ok(Some(UBig::ZERO))
    } else if needle.length() >= haystack.length() || needle.letters().any(|letter| !letters.contains(letter))
    {
        Ok(None)
    } else if is_long(needle.length()) {
        Err(WORD_TOO_LONG)
    } else {
        find_written(haystack, &needle.written()?)
    }
}

pub fn contains(haystack: &Runs, needle: &Runs) -> Ticked<bool> {
    // Any occurrence will do, and a long needle is likely to have one where runs of both words end together.
    if is_long(needle.length()) {
        let offsets = needle.seams();
        for seam in haystack.seams() {
            for offset in offsets.iter().filter(|&offset| *offset <= seam) {
                if haystack.occurs_at(&(&seam - offset), needle)? {
                    return Ok(true);
                }
            }
        }
    }
    Ok(find(haystack, needle)?.is_some())
}

/// Searches with each run cut down to a period more than the needle, which keeps every factor of that length.
fn find_written(haystack: &Runs, needle: &[Char]) -> Ticked<Option<UBig>> {
    let (mut short, mut ends) = (Runs::default(), Vec::new());
    for run in haystack.runs() {
        short.push(&run.base, run.count.clone().min((needle.len() / run.base.len() + 2).into()))?;
        ends.push(short.length().clone());
    }
    let Some(found) = words::find(&short.written()?, needle).map(UBig::from) else { return Ok(None) };
    let (index, seams) = (ends.partition_point(|end| *end <= found), haystack.seams());
    // An occurrence within a run is counted from its start, and one that leaves it from its end.
    Ok(Some(match index.checked_sub(1) {
        _ if &found + needle.len() > ends[index] => &seams[index + 1] - (&ends[index] - found),
        Some(previous) => &seams[index] + (found - &ends[previous]),
        None => found,
    }))
}
