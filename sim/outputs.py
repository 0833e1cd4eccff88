"""The files that are made from a finished day's events."""

from pathlib import Path

from sim.record import RunRecord


def write_outputs(record: RunRecord, folder: Path) -> None:
    """Writes the tables and the report beside the log."""
