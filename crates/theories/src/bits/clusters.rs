//! The clusters of terms that operators and comparisons connect, and how hard each would be for integer arithmetic.

use dashu_int::ops::BitTest;
use plait_term::{BitsOp, Op, Sort, Term, TermMap, Terms};

/// The cost of an operator that needs a quotient or a large coefficient. A sum costs 1.
const QUOTIENT: u32 = 4;
const NOT_LINEAR: u32 = u32::MAX;
const SMALL_FACTOR_BITS: usize = 16;
/// Up to these costs a cluster goes to the integers. A conversion raises the limit, since it would need a tie.
const MOST_COST: u32 = 16;
const MOST_COST_WITH_CONVERSIONS: u32 = 64;

#[derive(Default)]
pub(super) struct Clusters(TermMap<Node>);

#[derive(Clone, Copy)]
struct Node {
    /// In a union-find, whose roots hold the totals.
    parent: Term,
    total_cost: u32,
    has_conversion: bool,
    /// Of the term as a tree; a variable is beyond all limits.
    own_cost: u32,
}

/// Whether the operator is linear on the integers that its operands stand for.
pub(super) fn is_linear(terms: &Terms, term: Term) -> bool {
    cost(terms, term) != NOT_LINEAR
}

fn cost(terms: &Terms, term: Term) -> u32 {
    use BitsOp::*;
    let Op::Bits(op) = terms.op(term) else { return 0 };
    let constant = |at: usize| terms.as_bits(terms.args(term)[at]);
    match op {
        FromInt | ToInt | Concat | SignExtend | Not | Neg | Ule | Sle => 0,
        Add => 1,
        Extract => QUOTIENT,
        Mul => match constant(0).or(constant(1)) {
            Some(factor) if factor.bit_len() <= SMALL_FACTOR_BITS => 1,
            Some(_) => QUOTIENT,
            None => NOT_LINEAR,
        },
        Udiv | Urem if constant(1).is_some_and(|divisor| !divisor.is_zero()) => QUOTIENT,
        Udiv | Urem | And | Or | Xor | Shl | Lshr | Ashr => NOT_LINEAR,
    }
}

impl Clusters {
    /// Takes in a normal form, or a comparison or conversion of normal forms. Constants connect nothing.
    pub fn add(&mut self, terms: &Terms, term: Term) {
        if terms.is_constant(term) {
            return;
        }
        let total_cost = cost(terms, term);
        let mut node = Node {
            parent: term,
            total_cost,
            has_conversion: matches!(terms.op(term), Op::Bits(BitsOp::FromInt | BitsOp::ToInt)),
            own_cost: if terms.is_var(term) { NOT_LINEAR } else { total_cost },
        };
        for &arg in terms.args(term).iter().filter(|&&arg| matches!(terms.sort(arg), Sort::BitVec(_))) {
            let Some(operand) = self.0.get(&arg) else { continue };
            node.own_cost = node.own_cost.saturating_add(operand.own_cost);
            self.0.insert(term, node);
            let root = self.root(arg);
            if root != term {
                let other = self.0.get_mut(&root).expect("a root has a node");
                other.parent = term;
                node.total_cost = node.total_cost.saturating_add(other.total_cost);
                node.has_conversion |= other.has_conversion;
            }
        }
        self.0.insert(term, node);
    }

    /// Whether the term is a little arithmetic on converted integers, which stays so whatever its cluster becomes.
    pub fn is_plain(&self, term: Term) -> bool {
        self.0
            .get(&term)
            .is_none_or(|node| node.has_conversion && node.own_cost <= MOST_COST_WITH_CONVERSIONS)
    }

    pub fn suits_integers(&mut self, term: Term) -> bool {
        let root = self.root(term);
        let Node { total_cost, has_conversion, .. } = self.0[&root];
        total_cost <= if has_conversion { MOST_COST_WITH_CONVERSIONS } else { MOST_COST }
    }

    fn root(&mut self, mut term: Term) -> Term {
        while self.0[&term].parent != term {
            let grandparent = self.0[&self.0[&term].parent].parent;
            self.0.entry(term).and_modify(|node| node.parent = grandparent);
            term = grandparent;
        }
        term
    }
}
