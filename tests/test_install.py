"""``make`` installs with uv where it can, and with pip otherwise. Both are stand-ins here."""

import os
import subprocess
import sys

import pytest
from running import ROOT, script

PIP = """
import os, sys
if "config" in sys.argv:
    print("global.index-url='file:///mirror'")
else:
    print("pip", sys.argv[-1], file=open(os.environ["CALLS"], "a"))
    sys.exit(sys.argv[-1] in ("uv", "broken"))
"""


@pytest.mark.parametrize(
    ("uv_status", "package", "calls"),
    [
        (0, "numpy", ["uv file:///mirror"]),
        (1, "numpy", ["uv file:///mirror", "pip numpy"]),
        (None, "numpy", ["pip uv", "pip numpy"]),
        (1, "broken", ["uv file:///mirror", "pip broken"]),
    ],
)
def test_uv_comes_first_and_pip_takes_over(uv_status, package, calls, tmp_path):
    (tmp_path / "pip.py").write_text(PIP)
    (tmp_path / "python").symlink_to(os.path.realpath(sys.executable))
    if uv_status is not None:
        script(tmp_path / "uv", f'echo "uv $UV_INDEX_URL" >> "$CALLS"; exit {uv_status}')
    variables = {"PATH": tmp_path, "PYTHONPATH": tmp_path, "CALLS": tmp_path / "calls"}
    done = subprocess.run([tmp_path / "python", ROOT / "envs/install.py", package], env=variables)
    assert (tmp_path / "calls").read_text().splitlines() == calls
    assert done.returncode == (package == "broken")
