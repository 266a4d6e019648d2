//! Internal to Plait: the cost-enriched automata engine.
