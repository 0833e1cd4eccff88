"""The day on SimPy. It never searches: a planner hands it the plans, from a search or from a log."""
