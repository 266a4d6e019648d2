//! Which rules each level of effort allows.

use plait_rules::table::{self, passes, rewrites};
use plait_rules::{Rule, Switches};

/// How much preprocessing may do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Effort {
    /// Only what brings a formula into the engines' language.
    Minimal,
    #[default]
    Full,
}

/// The rewrites that bring a formula into the engines' language.
const MINIMAL_REWRITES: &[Rule] = &[
    rewrites::EVALUATE,
    rewrites::SHORT_CIRCUIT,
    rewrites::FLATTEN,
    rewrites::CONNECTIVE_FORM,
    rewrites::CONCAT_FORM,
    rewrites::LINEAR_FORM,
    rewrites::POSITIVE_DIVISOR,
    rewrites::EQUAL_SIDES,
    rewrites::EQUAL_BRANCHES,
    rewrites::OPEN_WORD,
    rewrites::OPEN_UNION,
    rewrites::OPEN_INTERSECTION,
    rewrites::OPEN_COMPLEMENT,
    rewrites::OPEN_ITE,
    rewrites::OPEN_RANGE,
    rewrites::OPEN_CONTAINS,
    rewrites::OPEN_AFFIX,
    rewrites::OPEN_DISTRIBUTE,
    rewrites::OPEN_CONCAT_FORM,
    rewrites::OPEN_LOOP,
    rewrites::OPEN_REPLACE,
    rewrites::LANGUAGE_EQUATION_ITE,
    rewrites::LANGUAGE_EQUATION_WORD,
    rewrites::LANGUAGE_EQUATION_NO_WORD,
];

/// The steps that do so. Inlining gives regex constants their languages.
const MINIMAL_STEPS: &[Rule] = &[
    passes::FALSE_ASSERTION.rule(),
    passes::SPLIT_CONJUNCTION,
    passes::INLINING,
    passes::INLINE_INTEGER,
    passes::INLINE_LANGUAGE,
    passes::LOWERING,
    passes::LOWER_OPEN_LANGUAGE,
    passes::LOWER_LANGUAGE_TERM,
    passes::LOWER_CONGRUENCE,
];

impl Effort {
    /// The thread's switches, without the rules that this effort leaves out.
    pub(crate) fn switches(self) -> Switches {
        let mut switches = Switches::current();
        if self == Effort::Minimal {
            switches = switches.without(group("passes").filter(|rule| !MINIMAL_STEPS.contains(rule)));
        }
        if !switches.is_on(passes::REWRITING) {
            switches = switches.without(group("rewrites").filter(|rule| !MINIMAL_REWRITES.contains(rule)));
        }
        switches
    }
}

pub(crate) fn group(name: &str) -> impl Iterator<Item = Rule> {
    table::GROUPS.iter().filter(move |group| group.0 == name).flat_map(|group| group.1.iter().copied())
}
