mod conjunctions;
mod examples;
