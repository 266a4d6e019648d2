//! Internal to Plait: sorts, terms, values and the evaluator.
