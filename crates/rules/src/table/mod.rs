//! Every rule, in groups: first those that follow the flow of a string query, then the other theories, then certificates.

use crate::rule::Rule;

pub mod adt;
pub mod bits;
pub mod bounded;
pub mod certificates;
pub mod cost;
pub mod noodle;
pub mod operators;
pub mod passes;
pub mod products;
pub mod quantifiers;
pub mod query;
pub mod rcp;
pub mod reals;
pub mod rewrites;
pub mod search;
pub mod sequences;
pub mod theories;
pub mod unfold;
pub mod words;

/// Each group is declared `after` the one before it.
pub const GROUPS: [(&str, &[Rule]); 19] = [
    ("query", query::ALL),
    ("passes", passes::ALL),
    ("rewrites", rewrites::ALL),
    ("search", search::ALL),
    ("words", words::ALL),
    ("noodle", noodle::ALL),
    ("rcp", rcp::ALL),
    ("cost", cost::ALL),
    ("unfold", unfold::ALL),
    ("bounded", bounded::ALL),
    ("adt", adt::ALL),
    ("theories", theories::ALL),
    ("operators", operators::ALL),
    ("products", products::ALL),
    ("quantifiers", quantifiers::ALL),
    ("bits", bits::ALL),
    ("reals", reals::ALL),
    ("sequences", sequences::ALL),
    ("certificates", certificates::ALL),
];

pub(crate) const SIZE: usize = certificates::END;

pub fn all() -> impl Iterator<Item = Rule> {
    GROUPS.iter().flat_map(|(_, rules)| rules.iter().copied())
}

pub fn named(name: &str) -> Option<Rule> {
    all().find(|rule| rule.name() == name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_rule_has_its_own_name_and_counter() {
        assert_eq!(all().count(), SIZE);
        for (index, rule) in all().enumerate() {
            assert_eq!(rule.0.index, index, "{rule:?}");
            assert_eq!(named(rule.name()), Some(rule));
            assert!(GROUPS.iter().all(|&(group, _)| group != rule.name()), "{rule:?} is also a group");
        }
    }
}
