//! Internal to Plait: the CDCL(T) search shared by the word-level engines.
