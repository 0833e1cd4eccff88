"""Sensitivity studies: one day run under a grid of period splits, rules, weights and seeds."""
