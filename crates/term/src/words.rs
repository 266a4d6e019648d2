//! The standard's operators on concrete words.

use dashu_int::{IBig, UBig};
use plait_automata::{Char, MAX_CHAR, Word};
use plait_budget::{Stop, Ticked, reserve};

/// The longest string that Plait writes out.
pub const MAX_LENGTH: usize = 1 << 25;

/// Whether a string of this length is past the limit on writing out.
pub fn is_long(length: &UBig) -> bool {
    *length > MAX_LENGTH.into()
}

/// Refuses a word that is too long to write out, or to write and then copy in the memory that is left.
pub fn check_length(length: usize) -> Ticked<()> {
    if length > MAX_LENGTH {
        return Err(Stop::Limit("a string of the model would be longer than 33554432 characters"));
    }
    reserve(2 * length * size_of::<Char>())
}

pub fn from_str(text: &str) -> Word {
    text.chars().map(Char::from).collect()
}

/// The first position of `needle` in `haystack`, in linear time (Knuth, Morris and Pratt).
pub fn find(haystack: &[Char], needle: &[Char]) -> Option<usize> {
    const SHORT: usize = 16;
    match needle.len() {
        0 => return Some(0),
        length if length > haystack.len() => return None,
        length @ ..SHORT => return haystack.windows(length).position(|w| w[0] == needle[0] && w == needle),
        _ => {}
    }
    let mut borders = vec![0; needle.len()];
    let advance = |borders: &[usize], mut matched: usize, letter: Char| {
        while matched > 0 && needle[matched] != letter {
            matched = borders[matched - 1];
        }
        matched + usize::from(needle[matched] == letter)
    };
    for end in 1..needle.len() {
        borders[end] = advance(&borders, borders[end - 1], needle[end]);
    }
    let mut matched = 0;
    let last = haystack.iter().position(|&letter| {
        matched = advance(&borders, matched, letter);
        matched == needle.len()
    })?;
    Some(last + 1 - needle.len())
}

pub fn substr<'a>(word: &'a [Char], offset: &IBig, length: &IBig) -> &'a [Char] {
    match usize::try_from(offset).ok().and_then(|offset| word.get(offset..)) {
        Some(rest) if *length > IBig::ZERO => {
            &rest[..rest.len().min(length.try_into().unwrap_or(usize::MAX))]
        }
        _ => &[],
    }
}

pub fn index_of(word: &[Char], needle: &[Char], offset: &IBig) -> IBig {
    let found =
        usize::try_from(offset).ok().and_then(|offset| Some(offset + find(word.get(offset..)?, needle)?));
    found.map_or(IBig::NEG_ONE, IBig::from)
}

pub fn to_int(word: &[Char]) -> IBig {
    let digits: Option<String> =
        word.iter().map(|&c| char::from_u32(c).filter(char::is_ascii_digit)).collect();
    digits.and_then(|digits| digits.parse().ok()).unwrap_or(IBig::NEG_ONE)
}

pub fn from_int(value: &IBig) -> Word {
    if *value < IBig::ZERO { Word::new() } else { from_str(&value.to_string()) }
}

pub fn to_code(word: &[Char]) -> IBig {
    if let [letter] = word { IBig::from(*letter) } else { IBig::NEG_ONE }
}

pub fn from_code(code: &IBig) -> Word {
    Char::try_from(code).into_iter().filter(|&letter| letter <= MAX_CHAR).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn find_agrees_with_a_naive_search() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let mut word = |most| (0..random.usize(..most)).map(|_| random.u32(..12) / 11).collect::<Word>();
            let (haystack, needle) = (word(200), word(30));
            let expected = (0..=haystack.len()).find(|&start| haystack[start..].starts_with(&needle));
            assert_eq!(find(&haystack, &needle), expected);
        }
    }

    #[test]
    fn edge_cases_follow_the_standard() {
        let (abc, int) = (from_str("abc"), IBig::from);
        assert_eq!(substr(&abc, &int(1), &(IBig::ONE << 80)), from_str("bc"));
        assert_eq!(substr(&abc, &int(-1), &int(3)), []);
        assert_eq!(index_of(&abc, &[], &int(3)), int(3));
        assert_eq!(index_of(&abc, &[], &int(4)), int(-1));
        assert_eq!(to_int(&from_str("007")), int(7));
        for text in ["", "-1", "+1", "1_0"] {
            assert_eq!(to_int(&from_str(text)), int(-1));
        }
        assert_eq!(from_code(&int(0x2FFFF)), [0x2FFFF]);
        assert_eq!(from_code(&int(0x30000)), []);
    }
}
