"""Recognise kinds of file that paritylab cannot read, so that an error can say what to do."""

import re
from pathlib import Path

from paritylab.support.errors import InputError

_AS_TABLE = "save its numbers as CSV or .npy"
_AS_EDGES = "write it with networkx.write_edgelist, which the format edgelist reads as a max-cut"
_AS_DIMOD = "load it with dimod, and save the JSON of the model's to_serializable()"
_AS_B8 = "have stim write the format b8 or 01"

_BY_START = {
    rb"PK\x03\x04": ("a zip archive, a .npz file or a spreadsheet", "save it as CSV or .npy"),
    rb"\xd0\xcf\x11\xe0": ("an Excel workbook", "save the sheet as CSV"),
    rb"\x80[\x02-\x05][\x95c}\]\(]": (
        "a Python pickle, which could run code when it is loaded",
        "load it yourself, and save it as JSON, CSV or .npy",
    ),
    rb"\x89HDF": ("an HDF5 file", _AS_TABLE),
    rb"MATLAB \d": ("a MATLAB file", _AS_TABLE),
    rb"ARROW1|FEA1": ("an Arrow or Feather table", "save it as parquet or CSV"),
    rb"SQLite format": ("an SQLite database", "export the table as CSV"),
    rb"\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!": ("compressed by zstd, 7-Zip or RAR", "unpack it first"),
    rb"(?s:.{257})ustar": ("a tar archive", "unpack it first"),
    rb"%PDF|\x89PNG|\xff\xd8\xff": ("a picture or a PDF", "name a file of numbers"),
    rb"DIMOD(BQM|CQM|DQM|QM)": ("a model in dimod's binary form", _AS_DIMOD),
    rb"QISKIT[\x00-\x1f]|OPENQASM \d": ("a quantum circuit", "run it, and save its counts as JSON"),
    rb"version https://git-lfs": ("a Git LFS pointer", "fetch the file with `git lfs pull`"),
    rb"(?s:(<\?xml.*)?<(graphml|gexf))": ("a graph in GraphML or GEXF", _AS_EDGES),
    rb"graph\s*\[\s": ("a graph in GML", _AS_EDGES),
    rb"\s*(<\?xml|(?i:<!doctype html|<html))": ("a web page or XML", "fetch the data file itself"),
    rb"cirq\.Result": ("a result of Cirq as repr gives it", "save it with cirq.to_json"),
}
_BY_ENDING = {
    ".r8": ("in stim's format r8", _AS_B8),
    ".ptb64": ("in stim's format ptb64", _AS_B8),
    ".hits": ("in stim's format hits", _AS_B8),
    ".dets": ("in stim's format dets", _AS_B8),
    ".adjlist": ("an adjacency list", _AS_EDGES),
}


def ending(path: str | Path) -> str:
    """Return the last ending of a name that is not that of a compression, in lower case."""
    endings = [suffix.lower() for suffix in Path(path).suffixes]
    return next((e for e in reversed(endings) if e not in (".gz", ".xz", ".bz2")), "")


def refuse_foreign(path: str | Path, head: bytes) -> None:
    """Raise if the file's first bytes, or its ending, are those of a kind that we do not read."""
    kinds = (kind for start, kind in _BY_START.items() if re.match(start, head))
    if kind := next(kinds, _BY_ENDING.get(ending(path))):
        raise InputError(f"{path} is {kind[0]}; {kind[1]}")
