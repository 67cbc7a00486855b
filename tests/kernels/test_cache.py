"""Compiled kernels are kept only for the code that they were made from."""

import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from multiprocessing import active_children
from types import SimpleNamespace

import pytest
from running import copy_project, wait_until

from paritylab.cli.compiling import compiling_ahead
from paritylab.kernels import cache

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


def test_a_kernel_that_is_being_compiled_is_waited_for_but_not_forever(tmp_path, monkeypatch):
    order = []

    def second():
        with cache.claimed(tmp_path / "kernel"):
            order.append("second")

    with ThreadPoolExecutor() as pool, cache.claimed(tmp_path / "kernel"):
        pool.submit(second)
        time.sleep(0.2)
        order.append("first")
    assert order == ["first", "second"]
    assert not list(tmp_path.iterdir())

    monkeypatch.setattr(cache, "_PATIENCE_SECONDS", 0.1)
    with cache.claimed(tmp_path / "kernel"):
        second()
    assert len(order) == 3


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux compiles ahead")
def test_helpers_start_only_when_compiling_does_and_end_with_the_command(tmp_path, monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0, 1})
    done, before = tmp_path / "done", set(active_children())
    with compiling_ahead([lambda: 1 / 0, done.touch, partial(time.sleep, 600)]):
        assert set(active_children()) == before
        for _ in range(2):
            cache.ON_COMPILING[-1]()
        (helper,) = set(active_children()) - before
        wait_until(done.exists, SimpleNamespace(poll=lambda: helper.exitcode))
    assert not helper.is_alive()
