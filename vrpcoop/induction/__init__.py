"""Direct coalition induction: the state of the day to a game with a plan behind every value."""
