"""Terms that belong to no solver, and their way to and from the native one. It knows nothing of z3py's names."""
