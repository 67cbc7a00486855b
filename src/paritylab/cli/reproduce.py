"""``paritylab reproduce``: Snakemake, on the packaged workflow, in the current folder."""

import json
import sys
from pathlib import Path

from snakemake import cli

from paritylab.pipeline.config import load_config, read_config
from paritylab.pipeline.project import PROJECT
from paritylab.pipeline.this_run import STATE, THIS_RUN
from paritylab.support.atomic import write_bytes
from paritylab.support.digest import short_hash


def _packaged(name: str, folder: str) -> str:
    """A config or a profile: the user's if it exists, or else ours of that name."""
    ours = PROJECT / folder / Path(name).name
    is_ours = str(Path(name).parent) in (".", folder) and ours.exists()
    is_theirs = Path(name).is_file() or any(Path(name).glob("*.yaml"))
    return str(ours) if is_ours and not is_theirs else name


def _split_config_files(arguments: list[str]) -> tuple[list[str], list[str]]:
    files: list[str] = []
    rest: list[str] = []
    taking = 0  # 1 after the option, 2 after its first file.
    for argument in arguments:
        option, _, value = argument.partition("=")
        if option in ("--configfile", "--configfiles"):
            files += [value] if value else []
            taking = 0 if value else 1
        elif taking == 1 or (taking and argument.lower().endswith((".yaml", ".yml", ".json"))):
            files.append(argument)
            taking = 2
        else:
            rest.append(_packaged(argument, "profiles") if rest[-1:] == ["--profile"] else argument)
            taking = 0
    return [_packaged(name, "config") for name in files], rest


def run(arguments: list[str], quick: bool) -> None:
    files, rest = _split_config_files(arguments)
    files = [str(PROJECT / "config/quick.yaml")] * quick + files
    command = ["--snakefile", str(PROJECT / "Snakefile")]
    if files:
        # Snakemake reads only UTF-8, and keeps the last of two equal keys without a word.
        config = {key: value for file in files for key, value in read_config(file).items()}
        if "--config" not in rest and "-C" not in rest:
            try:
                load_config(config)
            except ValueError as error:
                raise ValueError(f"{files[-1]}: {error}") from None
        text = json.dumps(config)
        plain = (STATE / f"config-{short_hash(text)}.json").absolute()
        write_bytes(plain, text.encode())
        command = ["--configfile", str(plain), *command]
    THIS_RUN.deferred = True
    try:
        cli.main([*command, *rest])
    except SystemExit as end:
        print(
            THIS_RUN.failure_lines() if end.code else THIS_RUN.closing_lines(),
            end="",
            file=sys.stderr,
        )
        raise
