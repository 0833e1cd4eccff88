"""Quality, speed and memory, each beside a peer in the same run. docs/performance.md holds the results."""

from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FOUR_CARRIERS = ROOT / "scenarios" / "four-carriers" / "scenario.toml"
