"""Runs the sh and python blocks of the README and docs/, each page in a new folder with the scenarios."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BLOCK = re.compile(r"^```(sh|python)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
INTERPRETERS = {"sh": ["bash", "-euo", "pipefail", "-c"], "python": [sys.executable, "-c"]}


def failures_of(page: Path) -> int:
    environment = {**os.environ, "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    blocks, failures = BLOCK.findall(page.read_text(encoding="utf-8")), 0
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(ROOT / "scenarios", Path(folder) / "scenarios")
        for language, code in blocks:
            command = [*INTERPRETERS[language], code]
            done = subprocess.run(
                command, cwd=folder, env=environment, capture_output=True, text=True, timeout=600, check=False
            )
            if done.returncode:
                failures += 1
                print(f"{page.name}: this example fails:\n{code}\n{done.stdout}{done.stderr}")
    print(f"{page.relative_to(ROOT)}: {len(blocks) - failures} of {len(blocks)} examples run")
    return failures


if __name__ == "__main__":
    pages = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
    sys.exit(1 if sum(map(failures_of, pages)) else 0)
