//! Internal to Plait: the regular constraint propagation engine.
