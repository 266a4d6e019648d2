//! Internal to Plait: running solvers over benchmark sets, and reports.
