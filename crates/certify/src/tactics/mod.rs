//! The tactics, and the plans that order them. A tactic looks at one case of the search and answers with lemmas.

mod case;
mod congruence;
mod counting;
mod definitions;
mod equations;
mod languages;
mod numerals;
mod positions;
mod substitution;
mod unfolding;

use plait_budget::Ticked;

use crate::lemma::Lemmas;
use crate::store::Store;

pub use case::Case;
pub use definitions::define;

pub type Tactic = fn(&mut Store, &mut Case, &mut Lemmas) -> Ticked<()>;

pub struct Plan {
    /// Whether it reads atoms as memberships even where nothing needs automata.
    pub is_regular: bool,
    /// The first runs before new terms get their definitions. Those that can go on for ever come last.
    pub tactics: &'static [Tactic],
    /// They are tried one by one when no other tactic has a lemma.
    pub last_resorts: &'static [Tactic],
}

/// The lemmas of a tactic that gets nowhere slow down the others, so each kind also has a search of its own.
pub const PLANS: [Plan; 3] = [
    Plan {
        is_regular: false,
        tactics: &[
            PULL_UP, SIMPLIFY, CHAINS, PUSH_DOWN, LENGTHS, PERIODS, COLUMNS, REPAIR, LETTERS, SPLIT,
            IDENTIFY, COUNT_LATE, UNFOLD,
        ],
        last_resorts: &[COUNT, DIFFER, SPLIT_SUBJECTS, READ_LETTERS],
    },
    Plan {
        is_regular: true,
        tactics: &[
            PULL_UP,
            SIMPLIFY,
            CHAINS,
            PAIR_UP,
            PUSH_DOWN,
            LENGTHS,
            PERIODS,
            COUNT,
            ALIGN,
            NUMERAL_LAWS,
            COLUMNS,
            SPLIT,
            SPLIT_SUBJECTS,
        ],
        last_resorts: &[],
    },
    Plan {
        is_regular: false,
        tactics: &[SUBSTITUTE, PAIR_UP, SIMPLIFY, REPAIR, DIFFER_AT_ENDS, IDENTIFY, UNFOLD],
        last_resorts: &[],
    },
];

const SUBSTITUTE: Tactic = |store, case, lemmas| substitution::substitute(store, &case.view, lemmas);
const SIMPLIFY: Tactic = |store, case, lemmas| equations::simplify(store, &case.view, lemmas);
const ALIGN: Tactic = |store, case, lemmas| equations::align(store, &case.view, lemmas);
const PAIR_UP: Tactic = |store, case, lemmas| congruence::pair_up(store, &case.view, lemmas);
const DIFFER: Tactic = |store, case, lemmas| positions::differ_everywhere(store, &case.view, lemmas);
const DIFFER_AT_ENDS: Tactic =
    |store, case, lemmas| positions::differ_at_both_ends(store, &case.view, lemmas);

const PULL_UP: Tactic = |store, case, lemmas| {
    SUBSTITUTE(store, case, lemmas)?;
    case.find_languages(store, lemmas)
};
const PUSH_DOWN: Tactic = |store, case, lemmas| {
    case.with_graph(store, lemmas, |store, _, graph, lemmas| graph.backward(store, lemmas))
};
const CHAINS: Tactic = |store, case, lemmas| case.with_classes(store, lemmas, languages::compare_chains);
const LENGTHS: Tactic = |store, case, lemmas| case.with_graph(store, lemmas, languages::correct_lengths);
const PERIODS: Tactic = |store, case, lemmas| case.with_graph(store, lemmas, languages::share_period);
const SPLIT: Tactic = |store, case, lemmas| case.with_graph(store, lemmas, languages::split);
const SPLIT_SUBJECTS: Tactic =
    |store, case, lemmas| case.with_graph(store, lemmas, languages::split_subjects);
const READ_LETTERS: Tactic =
    |store, case, lemmas| case.with_graph(store, lemmas, languages::read_all_letters);
const COLUMNS: Tactic = |store, case, lemmas| case.with_graph(store, lemmas, numerals::refute);
const NUMERAL_LAWS: Tactic = |store, case, lemmas| case.with_graph(store, lemmas, numerals::apply_laws);
const COUNT: Tactic = |store, case, lemmas| case.with_graph(store, lemmas, counting::count);
const COUNT_LATE: Tactic = |store, case, lemmas| case.with_graph(store, lemmas, counting::count_late);

const REPAIR: Tactic = |store, case, lemmas| case.with_layout(store, lemmas, positions::repair);
const IDENTIFY: Tactic = |store, case, lemmas| case.with_layout(store, lemmas, congruence::identify);
const UNFOLD: Tactic = |store, case, lemmas| case.with_layout(store, lemmas, unfolding::unfold);
const LETTERS: Tactic = |store, case, lemmas| case.with_both(store, lemmas, languages::correct_letters);
