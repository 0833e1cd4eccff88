"""The simulated day and its event log."""
