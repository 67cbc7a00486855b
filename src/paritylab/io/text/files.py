"""Open text as people save it: compressed or not, in any Unicode form or a Western code page."""

import bz2
import codecs
import gzip
import io
import lzma
import re
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from itertools import islice
from pathlib import Path
from typing import IO, Any

from paritylab.io.text.kinds import refuse_foreign
from paritylab.support.errors import InputError

MAX_DOCUMENT = 64 * 2**20
MAX_LINES = 2_500_000
_COMPRESSIONS: dict[bytes, Any] = {
    rb"\x1f\x8b\x08": gzip,
    rb"\xfd7zXZ\x00": lzma,
    rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2,
}
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}

# Bytes that are no UTF-8 are read as Windows-1252. Numbers are ASCII in every such code page, so
# the guess can touch only comments and labels.
codecs.register_error(
    "paritylab-western",
    lambda e: (e.object[e.start : e.end].decode("cp1252", "replace"), e.end),  # type: ignore[attr-defined, union-attr]
)


def first_bytes(stream: IO[bytes], count: int) -> bytes:
    head = stream.read(count)
    stream.seek(0)
    return head


@contextmanager
def open_bytes(path: str | Path, headless: bool = False) -> Iterator[IO[bytes]]:
    """Open the file's content, and decompress it if its first bytes say so.

    A ``headless`` file may start with any bytes, so only its name can say that it is compressed.
    """
    with ExitStack() as stack:
        try:
            stream: IO[bytes] = stack.enter_context(open(path, "rb"))
        except IsADirectoryError:
            raise InputError(f"{path} is a folder; name a file") from None
        if not stream.seekable():
            raise InputError(f"{path} is a pipe, and must be read twice; save it to a file first")
        head = first_bytes(stream, 10)
        if not headless or Path(path).suffix.lower() in (".gz", ".xz", ".bz2"):
            for magic, module in _COMPRESSIONS.items():
                if re.match(magic, head):
                    stream = stack.enter_context(module.open(stream))
        try:
            if not headless:
                refuse_foreign(path, first_bytes(stream, 512))
            yield stream
        except (EOFError, OSError, lzma.LZMAError, zlib.error) as error:
            if getattr(error, "errno", None):  # The system's faults have a number.
                raise
            raise InputError(f"{path} is truncated or damaged; fetch it again") from None


@contextmanager
def open_text(path: str | Path) -> Iterator[io.TextIOWrapper]:
    with open_bytes(path) as stream:
        head = first_bytes(stream, 512)
        encoding = next((name for mark, name in _MARKS.items() if head.startswith(mark)), None)
        if encoding is None and 0 in head:
            zeros = [head[start::2].count(0) for start in (0, 1)]
            if min(zeros) > len(head) // 16 or max(zeros) < len(head) // 4:
                raise InputError(f"{path} is not a text file; save it as UTF-8 text")
            encoding = "utf-16-be" if zeros[0] > zeros[1] else "utf-16-le"
        errors = "replace" if encoding else "paritylab-western"
        yield io.TextIOWrapper(stream, encoding or "utf-8-sig", errors)  # type: ignore[type-var]


def read_document(path: str | Path, cure: str = "split it") -> str:
    """Read a whole text file, which must be small enough to hold in memory."""
    with open_text(path) as file:
        text = "".join(islice(iter(lambda: file.read(2**20), ""), (MAX_DOCUMENT >> 20) + 1))
    if len(text) > MAX_DOCUMENT:
        raise InputError(
            f"{path} is past the limit of {MAX_DOCUMENT >> 20} MiB for such a file; {cure}"
        )
    return text


def filled_lines(path: str | Path, text: str) -> Iterator[tuple[int, str]]:
    """Yield the lines of a document that are not blank, each with its number."""
    filled = re.compile(r"^[^\S\n]*+\S.*", re.MULTILINE)
    if text.count("\n") > MAX_LINES and next(islice(filled.finditer(text), MAX_LINES, None), None):
        raise InputError(f"{path} is past the limit of {MAX_LINES:,} lines for such a file")
    number, position = 1, 0
    for line in filled.finditer(text):
        number = number + text.count("\n", position, line.start())
        position = line.start()
        yield number, line[0]
