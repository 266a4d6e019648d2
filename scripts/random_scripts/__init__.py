"""Random scripts beyond strings and integers, with z3 and cvc5 as referees; see docs/testing.md."""
