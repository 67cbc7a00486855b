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


def test_a_damaged_cache_is_compiled_again(tmp_path):
    def drawn():
        command = [sys.executable, "-c", EDIT_AFTER_IMPORT.format(edit=False)]
        return subprocess.check_output(command, env=os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)})

    words = drawn()
    (path,) = tmp_path.glob("paritylab/kernels/*")
    whole = path.read_bytes()
    code = whole.index(b"\x7fELF" if sys.platform == "linux" else b"\xcf\xfa\xed\xfe") + 64
    for damaged in (whole[:code] + b"\xff" * 400 + whole[code + 400 :], whole[:20]):
        path.write_bytes(damaged)
        assert drawn() == words
        assert path.read_bytes() != damaged
