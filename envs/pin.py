"""Write the pinned requirements from pyproject.toml, and the conda file that installs them."""

import subprocess
import sys
import tomllib
from pathlib import Path

HERE = Path(__file__).parent
NOTE = "# Written by `make pins`.\n"


def resolve(*extras: str) -> list[str]:
    command = [sys.executable, "-m", "uv", "pip", "compile", "--quiet", "--universal"]
    command += ["--python-version", "3.11", "--no-header", "--no-annotate", "pyproject.toml"]
    command += [word for extra in extras for word in ("--extra", extra)]
    if extras:
        command += ["--constraint", str(HERE / "requirements.txt")]
    return subprocess.check_output(command, cwd=HERE.parent, text=True).splitlines()


if __name__ == "__main__":
    base = resolve()
    (HERE / "requirements.txt").write_text(NOTE + "\n".join(base) + "\n")
    project = tomllib.loads((HERE.parent / "pyproject.toml").read_text())["project"]
    for extra in project["optional-dependencies"].keys() - {"ocean", "qiskit"}:
        more = [line for line in resolve(extra) if line not in base]
        (HERE / f"{extra}.txt").write_text(NOTE + "-c requirements.txt\n" + "\n".join(more) + "\n")
    # Snakemake copies this file elsewhere before conda reads it, so the pins stand in it.
    conda = "channels:\n  - conda-forge\ndependencies:\n  - python=3.11\n  - pip\n  - pip:\n"
    (HERE / "conda.yaml").write_text(NOTE + conda + "".join(f'      - "{line}"\n' for line in base))
