//! Reading the numbers from an assignment.

use std::ops::Index;

use dashu_int::IBig;
use plait_budget::{Ticked, tick};

use super::{Int, Integers, Kind, Node};
use crate::circuit::Circuit;

pub struct Values(Vec<IBig>);

impl Index<Int> for Values {
    type Output = IBig;

    fn index(&self, int: Int) -> &IBig {
        &self.0[int.0 as usize]
    }
}

impl Values {
    /// The value of a length or an offset.
    pub fn position(&self, int: Int) -> usize {
        usize::try_from(&self[int]).unwrap_or(0)
    }
}

impl Integers {
    /// The values in the assignment just found, which respects the bounds.
    pub fn values(&self, circuit: &mut Circuit) -> Ticked<Values> {
        let mut values = Values(Vec::with_capacity(self.nodes.len()));
        for node in &self.nodes {
            tick()?;
            values.0.push(match &node.kind {
                Kind::Free { .. } | Kind::Derived(_) => read(circuit, node),
                Kind::Affine { base, factor, offset } => &values[*base] * factor + offset,
                &Kind::Sum(left, right) => &values[left] + &values[right],
                &Kind::Max(left, right) => (&values[left]).max(&values[right]).clone(),
                &Kind::Ite(condition, then, otherwise) => {
                    values[if circuit.value(condition) { then } else { otherwise }].clone()
                }
            });
        }
        Ok(values)
    }
}

/// Without bits, any value between two neighbouring thresholds will do; this is the one nearest to zero.
fn read(circuit: &mut Circuit, node: &Node) -> IBig {
    node.binary.value(circuit).unwrap_or_else(|| {
        let (mut low, high) = node.range.ends();
        for (threshold, &lit) in node.thresholds.range(low + IBig::ONE..).take_while(|(at, _)| *at <= high) {
            if !circuit.value(lit) {
                return IBig::ZERO.clamp(low.clone(), threshold - IBig::ONE);
            }
            low = threshold;
        }
        IBig::ZERO.clamp(low.clone(), high.clone())
    })
}
