"""Compiled kernels are kept only for the code that they were made from."""

import os
import subprocess
import sys

from running import copy_project

EDIT_AFTER_IMPORT = """
from pathlib import Path
from paritylab.sampling import streams
if {edit}:
    source = Path(streams.__file__)
    source.write_text(source.read_text().replace("a + b + counter", "a - b + counter"))
print(streams.draw_words(streams.seed_streams("", range(1)), 1))
"""


def test_a_file_that_is_edited_after_its_import_leaves_no_stale_kernel(tmp_path):
    variables = {
        "PYTHONPATH": str(copy_project(tmp_path) / "src"),
        "NUMBA_CACHE_DIR": str(tmp_path),
    }
    old, new = (
        subprocess.check_output(
            [sys.executable, "-c", EDIT_AFTER_IMPORT.format(edit=edit)], env=os.environ | variables
        )
        for edit in (True, False)
    )
    assert old != new
