"""Read results of neutral-atom devices: Braket's own, and outcomes that are written in letters.

Braket's result holds two measurements. Before the pulses, a 0 is a site without an atom, which is a
lost spin. After the pulses, a 1 is an atom in its ground state, which is bit 0 and spin +1.
"""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from paritylab.io.shots.block import Block, Form
from paritylab.io.shots.json_results import Result
from paritylab.io.shots.keys import are_probabilities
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
    doubt = ""
    if failed:
        doubt = f"{counted(failed, 'failed shot')} of {len(result.data):,} had to be left out"
    form = Form("dimod-bits", note="1 is the ground state, and an empty site is lost", doubt=doubt)
    lost = None if before.all() else before == 0
    return replace(result.block(after, form), places=np.array(list(shots)), lost=lost)


def is_atom_letters(data: Any) -> bool:
    """Check for outcomes such as "grrg", as the keys of counts or in a list."""
    if not isinstance(data, dict | list) or not data:
        return False
    first = next(iter(data))
    return isinstance(first, str) and bool(re.fullmatch("(?i)(?=.*[gr])[gre]{3,}+", first))


def atom_letters(result: Result) -> Block:
    """Read letters: g is the ground state and bit 0, r is bit 1, and e is an empty site."""
    words = [str(word).lower() for word in result.data]
    if odd := [word for word in words if len(word) != len(words[0]) or word.strip("gre")]:
        raise result.refuse(f"{odd[0][:40]!r} is not {len(words[0])} of g, r and e; correct it")
    letters = np.frombuffer("".join(words).encode(), "S1").reshape(len(words), -1)
    form = Form("bits", note="g is 0, r is 1, and an empty site e is lost")
    counts = None
    if isinstance(result.data, dict):
        weights = list(result.data.values())
        form = replace(form, has_probabilities=are_probabilities(list(map(str, weights))))
        counts = result.numbers("the counts", weights, 1)
    block = result.block((letters == b"r").view(np.int8), form, counts)
    lost = letters == b"e"
    return replace(block, lost=lost if lost.any() else None)
