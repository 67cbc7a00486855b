"""Digests of code that change when its meaning can, and not with comments or docstrings."""

import ast
import hashlib
from collections.abc import Iterator
from functools import cache
from pathlib import Path

SOURCE_ROOT = Path(__file__).parents[2]


def short_hash(data: str | bytes) -> str:
    """Sixteen hexadecimal digits that identify ``data``."""
    return hashlib.sha256(data.encode() if isinstance(data, str) else data).hexdigest()[:16]


def source_file(module: str, root: Path) -> Path | None:
    """The file of ``module`` below ``root``, if it lives there."""
    base = root.joinpath(*module.split("."))
    return next((p for p in (base.with_suffix(".py"), base / "__init__.py") if p.is_file()), None)


def _imported_names(node: ast.AST, package: list[str]) -> Iterator[str]:
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        parents = package[: len(package) + 1 - node.level] if node.level else []
        base = ".".join([*parents, *filter(None, [node.module])])
        yield base
        yield from (f"{base}.{alias.name}" for alias in node.names)


@cache
def _scan(path: Path, root: Path) -> tuple[str, frozenset[Path]]:
    """The digest of one file's syntax tree, and the files below ``root`` that it imports."""
    tree = ast.parse(path.read_bytes(), str(path))
    package = list(path.relative_to(root).parts[:-1])
    names: set[str] = set()
    for node in ast.walk(tree):
        names.update(_imported_names(node, package))
        body = getattr(node, "body", None)
        if isinstance(body, list):
            body[:] = [
                line
                for line in body
                if not (isinstance(line, ast.Expr) and isinstance(line.value, ast.Constant))
            ]
    files = (source_file(name, root) for name in names if name)
    return short_hash(ast.dump(tree)), frozenset(filter(None, files))


@cache
def code_digest(module: str, root: Path = SOURCE_ROOT) -> str:
    """A digest of ``module`` and of everything below ``root`` that it imports, transitively."""
    first = source_file(module, root)
    if first is None:
        raise ModuleNotFoundError(f"no source file for {module} below {root}")
    digests: dict[Path, str] = {}
    pending = [first]
    while pending:
        path = pending.pop()
        if path not in digests:
            digests[path], imports = _scan(path, root)
            pending.extend(imports)
    return short_hash(" ".join(digests[path] for path in sorted(digests)))
