//! Internal to Plait: the unfolding engine.
