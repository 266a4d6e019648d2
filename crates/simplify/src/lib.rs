//! Internal to Plait: rewriting and preprocessing.
