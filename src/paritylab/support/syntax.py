"""A module's syntax tree as text, without what cannot change a result.

That is comments, docstrings, what only a type checker reads, and the wording of errors and
warnings. The text is the same on every version of Python.
"""

import ast
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

_UNREAD = frozenset({"ctx", "kind", "type_comment", "type_ignores"})
_COMPLAINING = re.compile(r"[A-Z]\w*Error|warn|fault|fits_in_memory")
_WORDING_ONLY = ("join", "format", "next", "str", "repr")


def _called(call: ast.Call) -> str:
    return getattr(call.func, "id", None) or getattr(call.func, "attr", "")


def _parts(nodes: Iterable[ast.AST]) -> Iterator[ast.AST]:
    """All within these expressions, but for calls that could do more than put words together."""
    for node in nodes:
        if not isinstance(node, ast.Call) or _called(node) in _WORDING_ONLY:
            yield node
            yield from _parts(ast.iter_child_nodes(node))


def _wording(tree: ast.Module) -> set[ast.AST]:
    """The text that goes to an error or a warning, and nowhere else.

    It may get there through a variable or an argument, if nothing else reads one of that name.
    """
    reads, sources = defaultdict[str, set[ast.AST]](set), defaultdict[str, list[ast.AST]](list)
    functions = {f.name: f.args.args for f in tree.body if isinstance(f, ast.FunctionDef)}
    # Other modules may read a public constant, and anything may read a class's attribute.
    bodies = [tree.body, *(node.body for node in tree.body if isinstance(node, ast.ClassDef))]
    shared, found = {node for body in bodies for node in body}, set[ast.AST]()
    for node in ast.walk(tree):
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load):
            reads[node.id].add(node)
        elif isinstance(node, ast.Assign) and len(node.targets) == 1:
            name = getattr(node.targets[0], "id", "")
            if node not in shared or (name.startswith("_") and node in tree.body):
                sources[name].append(node.value)
        elif isinstance(node, ast.Call) and _COMPLAINING.fullmatch(_called(node)):
            found.update(_parts([*node.args, *node.keywords]))
        elif isinstance(node, ast.Call) and not any(isinstance(a, ast.Starred) for a in node.args):
            parameters = functions.get(getattr(node.func, "id", ""), [])
            for parameter, argument in zip(parameters, node.args, strict=False):
                sources[parameter.arg].append(argument)
    while names := [name for name in sources if reads[name] and reads[name] <= found]:
        found.update(_parts(source for name in names for source in sources.pop(name)))
    return {
        node
        for node in found
        if isinstance(node, ast.JoinedStr)
        or (isinstance(node, ast.Constant) and " " in str(node.value))
    }


def is_inert(node: object) -> bool:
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


def _spell(node: object, wording: set[ast.AST]) -> str:
    """A syntax tree as text. Empty fields are left out, since new Pythons add some."""
    if isinstance(node, list):
        return f"[{','.join([_spell(item, wording) for item in node if not is_inert(item)])}]"
    if not isinstance(node, ast.AST):
        return ascii(node)
    if node in wording:
        return "words"
    if isinstance(node, ast.JoinedStr):
        parts = _f_string_parts(node)
        return _spell(ast.Constant(parts[0]) if len(parts) == 1 else parts, wording)  # type: ignore[arg-type]
    fields = [
        f"{name}={_spell(value, wording)}"
        for name in node._fields
        if name not in _UNREAD and (value := getattr(node, name, None)) is not None and value != []
    ]
    return f"{type(node).__name__}({','.join(fields)})"


def meaning(tree: ast.Module) -> str:
    return _spell(tree, _wording(tree))
