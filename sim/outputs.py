"""The files that are made from a finished day's events."""

from pathlib import Path

from sim.errors import RunError
from sim.record import RunRecord
from sim.report.day import REPORT_NAME, write_report
from sim.tables.files import write_tables
from sim.tables.statement import statement_of


def write_outputs(record: RunRecord, folder: Path) -> None:
    """Writes the tables and the report beside the log."""
    statement = statement_of(record)
    try:
        write_tables(record, statement, folder)
        write_report(record, statement, folder / REPORT_NAME)
    except OSError as error:
        raise RunError(
            f"{error.filename}: cannot write this file ({error.strerror}). The log is complete: "
            f"mend the cause, and run again with --out {folder} --resume."
        ) from None
