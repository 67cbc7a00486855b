"""Load a user's function by the name ``module:function``, and report its failures."""

import os
import sys
import traceback
from importlib import import_module
from typing import Any, Protocol

from paritylab.support.errors import InputError

NOT_LOADED = "cannot be loaded from the current folder or the Python path"


class Named(Protocol):
    @property
    def import_path(self) -> str: ...


def load_function(named: Named) -> Any:
    """Import a function. A job's digest follows the ``import_path`` from the job's settings."""
    if os.getcwd() not in sys.path:
        sys.path.append(os.getcwd())
    module = import_module(named.import_path.partition(":")[0])
    return getattr(module, named.import_path.partition(":")[2])


def own_failure(kind: str, name: str, doing: str, error: BaseException) -> InputError:
    """Describe an exception of the user's code, with the last line of that code that ran."""
    module = name.split(":")[0].split(".")[-1]
    ours = os.path.dirname(os.path.dirname(__file__))
    frames = traceback.extract_tb(error.__traceback__)
    own = [f for f in frames if module in f.filename and not f.filename.startswith(ours + os.sep)]
    place = f" ({own[-1].filename}, line {own[-1].lineno})" if own else ""
    return InputError(f"the {kind} {name} {doing}: {type(error).__name__}: {error}{place}")
