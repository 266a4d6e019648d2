//! Internal to Plait: the interface between the portfolio and its engines.
