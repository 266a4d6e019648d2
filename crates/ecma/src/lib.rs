//! Internal to Plait: ECMAScript patterns as automata and prioritised transducers.
