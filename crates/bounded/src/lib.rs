//! Internal to Plait: the engine that encodes bounded strings as SAT.
