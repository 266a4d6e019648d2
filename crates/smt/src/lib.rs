//! An SMT solver for string constraints.
