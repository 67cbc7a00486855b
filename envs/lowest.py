"""Print the lowest version of each library that pyproject.toml allows, as pip's constraints."""

import tomllib
from pathlib import Path

if __name__ == "__main__":
    project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())["project"]
    for requirement in project["dependencies"] + project["optional-dependencies"]["ocean"]:
        print(requirement.split(",")[0].replace(">=", "=="))
