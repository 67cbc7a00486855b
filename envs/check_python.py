"""Stop ``make`` with the cause, where pip would fail at length. Old Pythons can run this file."""

import platform
import sys

if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit("paritylab needs Python 3.11 or later; name one with: make PYTHON=...")
if sys.platform == "darwin" and platform.machine() == "x86_64":
    sys.exit(
        "Numba has no wheel for Intel Macs. On Apple silicon, name an arm64 Python with "
        "make PYTHON=...; on an Intel Mac, use Linux in a container or a virtual machine."
    )
