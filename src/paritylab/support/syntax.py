"""Write a module's syntax tree as text, without the parts that cannot change a result.

The text leaves out comments, docstrings, code that only a type checker reads, and the wording of
errors and warnings. It is the same on every version of Python.
"""

import ast
import builtins
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache

_UNREAD = frozenset({"ctx", "kind", "type_comment", "type_ignores"})
# In this package, every call of one of these names makes a message and does nothing else with it.
_OUR_MESSAGES = frozenset({"warn", "fault", "fits_in_memory"})
_OUR_EXCEPTIONS = frozenset({"OnlyOnesError", "UnsuitedError", "WorkflowError", "WrongLayoutError"})
_EXCEPTIONS = frozenset({"InputError", *(name for name in dir(builtins) if name.endswith("Error"))})
_WORDING_ONLY = ("join", "format", "next", "str", "repr")


def _called(call: ast.Call) -> str:
    return getattr(call.func, "id", None) or getattr(call.func, "attr", "")


def _parts(nodes: Iterable[ast.AST]) -> Iterator[ast.AST]:
    """Yield the nodes of these expressions, except calls that could do more than join words."""
    for node in nodes:
        if not isinstance(node, ast.Call) or _called(node) in _WORDING_ONLY:
            yield node
            yield from _parts(ast.iter_child_nodes(node))


def _origins(tree: ast.Module) -> dict[str, set[str]]:
    """Map each name that the module binds to what it imports, or to "" if it defines the name."""
    origins = defaultdict[str, set[str]](set)
    for node in ast.walk(tree):
        if isinstance(node, ast.Import | ast.ImportFrom):
            base = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            for alias in node.names:
                origins[alias.asname or alias.name].add(base + alias.name)
        elif isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
            origins[node.name].add("")
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            origins[node.id].add("")
        elif isinstance(node, ast.arg):
            origins[node.arg].add("")
    return origins


@lru_cache(maxsize=1)
def _nodes(tree: ast.Module) -> list[ast.AST]:
    """List a module's nodes. Walking them for each question would be most of a digest's cost."""
    return list(ast.walk(tree))


def _messages(tree: ast.Module, is_users: bool) -> tuple[list[ast.Call], list[ast.Call]]:
    """Find the calls that certainly take a message: those that are raised, and the others.

    A name alone proves nothing. Qiskit's PauliLindbladError, for one, is a model of noise.
    """
    calls = [node for node in _nodes(tree) if isinstance(node, ast.Call)]
    if not is_users:
        names = _OUR_MESSAGES | _OUR_EXCEPTIONS | _EXCEPTIONS
        return [], [call for call in calls if _called(call) in names]
    origins = _origins(tree)

    def full_name(node: ast.expr) -> str:
        if isinstance(node, ast.Attribute):
            return f"{full_name(node.value)}.{node.attr}"
        names = origins.get(node.id, {node.id}) if isinstance(node, ast.Name) else {""}
        return min(names) if len(names) == 1 else ""

    def is_exception(name: str) -> bool:
        is_ours = name.startswith("paritylab.") and name.endswith(".InputError")
        return is_ours or name in _EXCEPTIONS

    raised = {node.exc for node in ast.walk(tree) if isinstance(node, ast.Raise)}
    return (
        [call for call in calls if call in raised and is_exception(full_name(call.func))],
        [call for call in calls if full_name(call.func) == "warnings.warn"],
    )


def _wording(tree: ast.Module, is_users: bool) -> set[ast.AST]:
    """Find the text that goes to an error or a warning, and nowhere else.

    If a user's module looks at an exception that it has caught, the text of its exceptions counts.
    """
    raised, others = _messages(tree, is_users)
    found = _flowing_into(tree, [*raised, *others])
    nodes = _nodes(tree) if raised else []
    caught = {node.name for node in nodes if isinstance(node, ast.ExceptHandler)}
    causes = {node.cause for node in nodes if isinstance(node, ast.Raise)}
    uses = {node for node in nodes if isinstance(node, ast.Name) and node.id in caught}
    if raised and uses - found - causes:
        found = _flowing_into(tree, others)
    return {
        node
        for node in found
        if isinstance(node, ast.JoinedStr)
        or (isinstance(node, ast.Constant) and " " in str(node.value))
    }


def _flowing_into(tree: ast.Module, messages: list[ast.Call]) -> set[ast.AST]:
    """Find the nodes whose values go only into these calls.

    A value may get there through a variable or an argument, if nothing else reads one of that name.
    """
    reads, sources = defaultdict[str, set[ast.AST]](set), defaultdict[str, list[ast.AST]](list)
    functions = {f.name: f.args.args for f in tree.body if isinstance(f, ast.FunctionDef)}
    # Other modules may read a public constant, and anything may read a class's attribute.
    bodies = [tree.body, *(node.body for node in tree.body if isinstance(node, ast.ClassDef))]
    shared = {node for body in bodies for node in body}
    found = set(_parts(part for call in messages for part in (*call.args, *call.keywords)))
    for node in _nodes(tree):
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load):
            reads[node.id].add(node)
        elif isinstance(node, ast.Assign) and len(node.targets) == 1:
            name = getattr(node.targets[0], "id", "")
            if node not in shared or (name.startswith("_") and node in tree.body):
                sources[name].append(node.value)
        elif isinstance(node, ast.Call) and not any(isinstance(a, ast.Starred) for a in node.args):
            parameters = functions.get(getattr(node.func, "id", ""), [])
            for parameter, argument in zip(parameters, node.args, strict=False):
                sources[parameter.arg].append(argument)
    while names := [name for name in sources if reads[name] and reads[name] <= found]:
        found.update(_parts(source for name in names for source in sources.pop(name)))
    return found


def is_inert(node: object) -> bool:
    """Tell whether a node is a docstring, or a block that only a type checker reads."""
    if isinstance(node, ast.If):
        name = getattr(node.test, "id", None) or getattr(node.test, "attr", None)
        return name == "TYPE_CHECKING" and not node.orelse
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)


def _f_string_parts(node: ast.JoinedStr) -> list[object]:
    """Split an f-string into texts and fields, in the same way on every Python version."""
    parts: list[object] = [""]
    for part in node.values:
        if isinstance(part, ast.Constant):
            parts[-1] = f"{parts[-1]}{part.value!s}"
        else:
            parts += [part, ""]
    return parts


def _spell(node: object, wording: set[ast.AST]) -> str:
    """Write a syntax tree as text. Empty fields are left out, since new Pythons add some."""
    if isinstance(node, list):
        return f"[{','.join([_spell(item, wording) for item in node if not is_inert(item)])}]"
    if not isinstance(node, ast.AST):
        return ascii(node)
    if node in wording:
        # A call or an assignment within an f-string may do more than put words together.
        acts = [part for part in ast.walk(node) if isinstance(part, ast.Call | ast.NamedExpr)]
        return "words" + (_spell(acts, wording) if acts else "")
    if isinstance(node, ast.JoinedStr):
        parts = _f_string_parts(node)
        return _spell(ast.Constant(parts[0]) if len(parts) == 1 else parts, wording)  # type: ignore[arg-type]
    fields = [
        f"{name}={_spell(value, wording)}"
        for name in node._fields
        if name not in _UNREAD and (value := getattr(node, name, None)) is not None and value != []
    ]
    return f"{type(node).__name__}({','.join(fields)})"


def meaning(tree: ast.Module, is_users: bool = False) -> str:
    """Write the tree as text. In a user's module, fewer strings are certain to be messages."""
    return _spell(tree, _wording(tree, is_users))
