//! Internal to Plait: the orchestrator that races engines.
