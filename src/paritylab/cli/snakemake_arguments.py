"""Snakemake's command line for the packaged workflow, from a user's arguments."""

import argparse
import json
import os
from pathlib import Path

from paritylab.pipeline.config.files import read_config
from paritylab.pipeline.config.loading import load_config
from paritylab.pipeline.project import PROJECT, STATE
from paritylab.support.atomic import write_bytes
from paritylab.support.digest import short_hash
from paritylab.support.errors import InputError


def _packaged(name: str, folder: str) -> str:
    """A config or a profile: the user's if it exists, or else ours of that name."""
    ours = PROJECT / folder / Path(name).name
    is_ours = str(Path(name).parent) in (".", folder) and ours.exists()
    is_theirs = Path(name).is_file() or any(Path(name).glob("*.yaml"))
    return str(ours) if name and is_ours and not is_theirs else name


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
            rest.append(argument)
            taking = 0
    return [_packaged(name, "config") for name in files], rest


def _config_options(files: list[str], check: bool) -> list[str]:
    """Snakemake reads only UTF-8, and keeps the last of two equal keys without a word."""
    if not files:
        return []
    config = {key: value for file in files for key, value in read_config(file).items()}
    if check:
        try:
            load_config(config)
        except InputError as error:
            raise InputError(f"{files[-1]}: {error}") from None
    text = json.dumps(config)
    plain = (STATE / f"config-{short_hash(text)}.json").absolute()
    write_bytes(plain, text.encode())
    return ["--configfile", str(plain)]


def _profile_options(arguments: list[str]) -> tuple[list[str], list[str]]:
    """Our defaults come first, so that the user's profiles add to them and do not replace them."""
    parser = argparse.ArgumentParser("paritylab reproduce", add_help=False, allow_abbrev=False)
    parser.add_argument("--profile", action="append")
    parser.add_argument("--workflow-profile")
    given, rest = parser.parse_known_args(arguments)
    names = given.profile or [os.environ.get("SNAKEMAKE_PROFILE", "none")]
    defaults = PROJECT / "profiles/default"
    profiles = [str(defaults), *(_packaged(n, "profiles") for n in names if n not in ("", "none"))]
    own = Path("profiles/default")
    has_own = any(own.glob("*.yaml")) and own.resolve() != defaults
    last = given.workflow_profile or (str(own) if has_own else "none")
    return [*(f"--profile={name}" for name in profiles), f"--workflow-profile={last}"], rest


def command_line(arguments: list[str], quick: bool) -> list[str]:
    files, rest = _split_config_files(arguments)
    profiles, rest = _profile_options(rest)
    files = [str(PROJECT / "config/quick.yaml")] * quick + files
    overridden = any(word.partition("=")[0] in ("--config", "-C") for word in rest)
    config = _config_options(files, check=not overridden)
    return [*config, *profiles, f"--snakefile={PROJECT / 'Snakefile'}", *rest]
