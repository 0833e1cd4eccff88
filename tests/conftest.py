import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

ROOT = Path(__file__).parent.parent


def pytest_configure(config):
    # The induction drops a plan that fails the checker, which would hide a fault in the search.
    config.addinivalue_line("filterwarnings", "error::vrpcoop.induction.table.RejectedPlanWarning")


@pytest.fixture(scope="session")
def public_data():
    """Published games and routing benchmarks, which the project may not redistribute."""
    folder = ROOT.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the public benchmark files are not in ../shared/data")
    return folder


@pytest.fixture
def cli(tmp_path):
    """Runs the real command in a scratch folder."""

    def run(*arguments):
        command = [sys.executable, "-m", "sim", *map(str, arguments)]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8", check=False)

    return run
