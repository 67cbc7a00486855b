"""Build Snakemake's command line for the packaged workflow from a user's arguments."""

import argparse
import json
import os
import re
from pathlib import Path

from paritylab.pipeline.config.files import read_config, with_settings
from paritylab.pipeline.config.loading import load_config
from paritylab.pipeline.project import PROJECT, STATE
from paritylab.support.atomic import write_bytes
from paritylab.support.digest import short_hash
from paritylab.support.errors import InputError


def _packaged(name: str, folder: str) -> str:
    """Find a config or a profile: the user's if it exists, or else the packaged one."""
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


def _split_settings(arguments: list[str]) -> tuple[list[str], list[str]]:
    """Collect the words `key=value` of every --config. Snakemake would keep only the last."""
    settings: list[str] = []
    rest: list[str] = []
    taking = False
    for argument in arguments:
        if found := re.fullmatch(r"(?:--config(?:=|$)|-C=?)(.*)", argument, re.DOTALL):
            taking = True
            if found[1]:
                settings.append(found[1])
        elif taking and "=" in argument and not argument.startswith("-"):
            settings.append(argument)
        else:
            rest.append(argument)
            taking = False
    return settings, rest


def _config_options(files: list[str], settings: list[str], quick: bool) -> list[str]:
    """Merge and check the config. Snakemake reads only UTF-8, and ignores a repeated key."""
    base = read_config(PROJECT / "config/quick.yaml") if quick else {}
    own = {key: value for file in files for key, value in read_config(file).items()}
    given = with_settings(own, settings)
    options = ["--config", *settings] if settings else []
    try:
        config = load_config(base | given)
    except InputError as error:
        raise InputError(f"{files[-1]}: {error}" if files and not settings else error) from None
    if not (quick or files):
        return options
    if quick and "results" not in given:
        given["results"] = config.within(base["results"])
    text = json.dumps(base | given)
    plain = (STATE / f"config-{short_hash(text)}.json").absolute()
    write_bytes(plain, text.encode())
    return ["--configfile", str(plain), *options]


def _profile_options(arguments: list[str]) -> tuple[list[str], list[str]]:
    """Put the default profile first, so that the user's profiles add to it."""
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
    settings, rest = _split_settings(rest)
    profiles, rest = _profile_options(rest)
    config = _config_options(files, settings, quick)
    return [*config, *profiles, f"--snakefile={PROJECT / 'Snakefile'}", *rest]
