"""Braket's result from a neutral-atom device.

Before the pulses, a 0 is a site without an atom: a lost spin. After them, a 1 is an atom in its
ground state, which is bit 0 and spin +1.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from paritylab.io.shots.block import Block, Form
from paritylab.io.shots.json_results import Result
from paritylab.support.printing import counted


def is_atoms(data: Any) -> bool:
    is_list = isinstance(data, list) and bool(data) and isinstance(data[0], dict)
    return is_list and bool({"shotResult", "shotMetadata"} & data[0].keys())


def _entry(data: Any, key: str, inner: str) -> Any:
    own = data.get(key) if isinstance(data, dict) else None
    return own.get(inner) if isinstance(own, dict) else None


def atom_result(result: Result) -> Block:
    shots = {
        number: [_entry(shot, "shotResult", key) for key in ("preSequence", "postSequence")]
        for number, shot in enumerate(result.data, 1)
        if str(_entry(shot, "shotMetadata", "shotStatus")).lower() != "failure"
    }
    shots = {number: both for number, both in shots.items() if all(both)}
    if not shots:
        raise result.refuse("no shot has succeeded; run the task again")
    before, after = (
        result.numbers("the sequences", own, 2) for own in zip(*shots.values(), strict=True)
    )
    if before.shape != after.shape or not np.isin(before, (0, 1)).all():
        raise result.refuse("preSequence must have a 0 or 1 for each site; save the result again")
    failed = len(result.data) - len(shots)
    doubt = f"{counted(failed, 'failed shot')} of {len(result.data):,} had to be left out" * bool(
        failed
    )
    form = Form("dimod-bits", note="1 is the ground state, and an empty site is lost", doubt=doubt)
    lost = None if before.all() else before == 0
    return replace(result.block(after, form), places=np.array(list(shots)), lost=lost)
