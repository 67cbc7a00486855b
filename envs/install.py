"""Install packages into the environment that runs this file: with uv if possible, or else with pip.

The arguments are those of ``pip install``. If uv is not on the PATH, pip fetches it first.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

PIP = [sys.executable, "-m", "pip", "--disable-pip-version-check"]


def find_uv() -> str | None:
    """Return the path of uv, after fetching it if need be. Return None if that fails."""
    folders = os.pathsep.join([os.environ.get("PATH", ""), str(Path(sys.executable).parent)])
    if not shutil.which("uv", path=folders):
        subprocess.run([*PIP, "install", "--only-binary", "uv", "uv"], capture_output=True)
    return shutil.which("uv", path=folders)


def uv_environment() -> dict[str, str]:
    """Make uv use the system's certificates and pip's mirror, unless the user has set its own."""
    defaults = {"UV_SYSTEM_CERTS": "1"}
    settings = subprocess.run([*PIP, "config", "list"], capture_output=True, text=True).stdout
    for section in ("global", "install", ":env:"):
        if mirror := re.search(rf"^{section}\.index-url='(.+)'$", settings, re.MULTILINE):
            defaults["UV_INDEX_URL"] = mirror[1]
    if sys.dont_write_bytecode:  # Python would otherwise compile every library at every start.
        defaults["UV_COMPILE_BYTECODE"] = "1"
    return defaults | dict(os.environ)


def install(arguments: list[str]) -> int:
    if uv := find_uv():
        command = [uv, "pip", "install", "--quiet", "--python", sys.executable, *arguments]
        if subprocess.run(command, env=uv_environment()).returncode == 0:
            return 0
        print("uv could not install the libraries, so pip takes over.", file=sys.stderr)
    return subprocess.run([*PIP, "install", "--quiet", *arguments]).returncode


if __name__ == "__main__":
    sys.exit(install(sys.argv[1:]))
