//! The checker, against an evaluator that shares nothing with it, and against bad input.

mod automaton;
mod command;
mod delay;
mod examples;
mod limits;
mod mutations;
mod naive;
mod normal_form;
mod random;
mod rules;
mod schemas;
mod scripts;
mod stored;
