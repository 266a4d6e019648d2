//! Internal to Plait: exact incremental linear integer arithmetic.
