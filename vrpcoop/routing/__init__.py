"""One coalition's problem to a plan."""
