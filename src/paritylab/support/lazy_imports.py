"""What a Layout can do with the help of packages that stand above it, and are loaded when asked.

A user's code that reaches this module rests on them, but on the drawing, which needs the decoders,
only if it draws. Our own stages do not, since those that place, draw or save a layout import the
code themselves. So an edit to it samples nothing again.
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
