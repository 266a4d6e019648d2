//! Bit-vectors.

use crate::rule::rules;

rules! {
    after super::quantifiers::END;

    Rewrite BITS_IDENTITY "bits-identity" "an operator on bit-vectors drops a neutral operand, yields to an absorbing one, and has its operands in one order";
    Rewrite BITS_SLICES "bits-slices" "a mask, a shift or a division by a power of two is a concatenation of slices, and a slice looks into one";
    Rewrite BITS_ROUND_TRIP "bits-round-trip" "a bit-vector that is converted to an integer and back is cut or extended to the new width";
    Rewrite BITS_POLYNOMIAL "bits-polynomial" "bit-vectors with one polynomial are equal, and ones whose polynomials differ by another constant are not";
    Rewrite BITS_AS_INTEGERS "bits-as-integers" "a bit-vector under linear operators is an integer from 0 to 2^width - 1, and the operators wrap around";
    Rewrite BITS_AS_CIRCUITS "bits-as-circuits" "a bit-vector is a row of Boolean variables, and an operator is a circuit";
    Lemma BITS_TIE "bits-tie" "a bit-vector that is both an integer and a row of bits is the sum of the bits' powers of two";
    Lemma BITS_LATE_CIRCUIT "bits-late-circuit" "a wide product, quotient or remainder gets its circuit only when a model has it wrong; until then a quotient or remainder only has bounds";
    Pass FAVOUR_SAT "favour-sat" "a component that mostly consists of the circuits of bit-vectors goes first to the SAT solver";
}
