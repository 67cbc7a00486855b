"""Load on demand the higher packages that a Layout needs to compile, draw and save itself.

The digest of a user's code that reaches this module covers those packages. It covers the drawing,
which imports the decoders, only if that code draws. The digests of our own stages do not follow
these names, because a stage that places, draws or saves a layout imports that code directly. An
edit to these packages therefore causes no new sampling.
"""

from pkgutil import resolve_name
from typing import Any


def compiler() -> Any:
    return resolve_name("paritylab.placing.grid.compiler")


def drawing() -> Any:
    return resolve_name("paritylab.plotting.layouts")


def summary() -> Any:
    return resolve_name("paritylab.io.layouts.summary")


def writing() -> Any:
    return resolve_name("paritylab.io.layouts.writing")
