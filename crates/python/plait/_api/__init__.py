"""z3py's names and behaviour, over the terms of `_core`."""
