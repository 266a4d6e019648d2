//! Internal to Plait: regular languages and transducers over character classes.
