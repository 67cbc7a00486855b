"""Digests of code that change when its meaning can, and not with comments or docstrings.

They are the same on every version of Python, and wherever the code is installed.
"""

import ast
import hashlib
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path

SOURCE_ROOT = Path(__file__).resolve().parents[2]
_UNREAD = frozenset({"ctx", "kind", "type_comment", "type_ignores"})


def short_hash(data: str | bytes) -> str:
    """Sixteen hexadecimal digits that identify ``data``."""
    return hashlib.sha256(data.encode() if isinstance(data, str) else data).hexdigest()[:16]


def source_file(module: str, root: Path) -> Path | None:
    """The file of ``module`` below ``root``, if it lives there."""
    base = root.joinpath(*module.split("."))
    return next((p for p in (base / "__init__.py", base.with_suffix(".py")) if p.is_file()), None)


def _is_inert(node: object) -> bool:
    """A docstring, or a block that only a type checker reads."""
    if isinstance(node, ast.If):
        name = getattr(node.test, "id", None) or getattr(node.test, "attr", None)
        return name == "TYPE_CHECKING" and not node.orelse
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)


def _f_string_parts(node: ast.JoinedStr) -> list[object]:
    """Versions of Python differ in how they cut up the text between the fields."""
    parts: list[object] = [""]
    for part in node.values:
        if isinstance(part, ast.Constant):
            parts[-1] = f"{parts[-1]}{part.value!s}"
        else:
            parts += [part, ""]
    return parts


def _spell(node: object, imports: list[ast.Import | ast.ImportFrom]) -> str:
    """A syntax tree as text. Empty fields are left out, since new Pythons add some."""
    if isinstance(node, list):
        return f"[{','.join([_spell(item, imports) for item in node if not _is_inert(item)])}]"
    if not isinstance(node, ast.AST):
        return ascii(node)
    if isinstance(node, ast.JoinedStr):
        parts = _f_string_parts(node)
        return _spell(ast.Constant(parts[0]) if len(parts) == 1 else parts, imports)  # type: ignore[arg-type]
    if isinstance(node, ast.Import | ast.ImportFrom):
        imports.append(node)
    fields = [
        f"{name}={_spell(value, imports)}"
        for name in node._fields
        if name not in _UNREAD and (value := getattr(node, name, None)) is not None and value != []
    ]
    return f"{type(node).__name__}({','.join(fields)})"


def _imported_names(node: ast.Import | ast.ImportFrom, package: list[str]) -> Iterator[str]:
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    else:
        parents = package[: len(package) + 1 - node.level] if node.level else []
        base = ".".join([*parents, *filter(None, [node.module])])
        yield base
        yield from (f"{base}.{alias.name}".lstrip(".") for alias in node.names)


@cache
def _scan(path: Path, root: Path, package: str) -> tuple[str, frozenset[Path]]:
    """The digest of one file's syntax tree, and the files that it imports."""
    imports: list[ast.Import | ast.ImportFrom] = []
    digest = short_hash(_spell(ast.parse(path.read_bytes(), str(path)), imports))
    parents = list(path.relative_to(root).parts[:-1])
    names = {name for node in imports for name in _imported_names(node, parents) if name}
    followed = (name for name in names if package in ("", name.partition(".")[0]))
    return digest, frozenset(filter(None, (source_file(name, root) for name in followed)))


def file_digests(module: str, root: Path, package: str = "") -> dict[str, str]:
    """The files below ``root`` that ``module`` imports, transitively, each with its digest.

    With ``package``, imports of anything else are not followed. That is for a ``root`` such as
    site-packages, which holds every other library too.
    """
    first = source_file(module, root)
    if first is None:
        raise ModuleNotFoundError(f"no source file for {module} below {root}")
    digests: dict[Path, str] = {}
    pending = [first]
    while pending:
        path = pending.pop()
        if path not in digests:
            digests[path], imports = _scan(path, root, package)
            pending.extend(imports)
    return dict(sorted((p.relative_to(root).as_posix(), digest) for p, digest in digests.items()))


@cache
def code_files(module: str) -> Mapping[str, str]:
    """The files of paritylab that one of its modules runs, such as ``decoding/majority.py``."""
    files = file_digests(module, SOURCE_ROOT, "paritylab")
    return {name.removeprefix("paritylab/"): digest for name, digest in files.items()}


def joint_digest(files: Mapping[str, str]) -> str:
    return short_hash(" ".join(f"{name} {files[name]}" for name in sorted(files)))


def code_digest(module: str) -> str:
    return joint_digest(code_files(module))
