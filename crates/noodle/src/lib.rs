//! Internal to Plait: the stabilization engine.
