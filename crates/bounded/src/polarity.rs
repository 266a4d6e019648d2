//! Which direction of each atom's definition the formula needs (Plaisted and Greenbaum, 1986).

use plait_term::{Op, Term, TermMap, Terms};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Polarity {
    /// The atom must hold when its literal is true.
    pub positive: bool,
    /// The atom must fail when its literal is false.
    pub negative: bool,
}

impl Polarity {
    pub const POSITIVE: Polarity = Polarity { positive: true, negative: false };
    pub const BOTH: Polarity = Polarity { positive: true, negative: true };

    pub fn flipped(self) -> Polarity {
        Polarity { positive: self.negative, negative: self.positive }
    }

    pub fn without(self, other: Polarity) -> Polarity {
        Polarity { positive: self.positive && !other.positive, negative: self.negative && !other.negative }
    }

    pub fn include(&mut self, other: Polarity) {
        self.positive |= other.positive;
        self.negative |= other.negative;
    }
}

/// The assertions with their subterms.
pub struct Formula<'a> {
    pub assertions: &'a [Term],
    /// Arguments before parents.
    pub subterms: Vec<Term>,
    /// Of every subterm; one that is not Boolean has both.
    pub polarity: TermMap<Polarity>,
}

impl<'a> Formula<'a> {
    pub fn new(terms: &Terms, assertions: &'a [Term]) -> plait_budget::Ticked<Formula<'a>> {
        let subterms = terms.post_order(assertions)?;
        let mut polarity: TermMap<_> = assertions.iter().map(|&root| (root, Polarity::POSITIVE)).collect();
        for &term in subterms.iter().rev() {
            plait_budget::tick()?;
            let own = polarity[&term];
            for (index, &arg) in terms.args(term).iter().enumerate() {
                polarity.entry(arg).or_default().include(match terms.op(term) {
                    Op::Not => own.flipped(),
                    Op::And | Op::Or => own,
                    Op::Ite if index > 0 => own,
                    _ => Polarity::BOTH,
                });
            }
        }
        Ok(Formula { assertions, subterms, polarity })
    }
}
