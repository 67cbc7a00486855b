"""Find the dotted names by which a module reaches other code, from its syntax tree."""

import ast
import re
from collections import defaultdict

from paritylab.support.syntax import is_inert

# With these a module can run any code, which its syntax does not show.
_DYNAMIC = re.compile(
    r"(importlib(?!\.(metadata|resources))|pkgutil|runpy|pydoc|subprocess|sys\.modules"
    r"|os\.(system|popen|(exec|spawn)\w+)|(builtins\.)?(__import__|exec|eval))\b"
)
_BY_NAME = ("importlib.import_module", "pkgutil.resolve_name")
_IMPORT_PATH = re.compile(r"\w+[.:][\w.:]+")


class References:
    """The names that one module imports or uses.

    ``steps`` holds each name, with True if the module uses it and False if it only imports it.
    ``bound`` says what each imported name stands for. ``is_lazy`` is True if the module has a
    ``__getattr__``, and ``is_dynamic`` if it loads code in a way that cannot be followed.
    """

    def __init__(self, tree: ast.Module, package: list[str]) -> None:
        self.steps = set[tuple[str, bool]]()
        self.is_dynamic = False
        self.bound, self._lazy = defaultdict[str, set[str]](set), dict[str, str]()
        self.is_lazy = any(getattr(node, "name", "") == "__getattr__" for node in tree.body)
        self._package = package
        self._chains = list[tuple[list[str], ast.Call | None]]()
        self._visit(tree)
        for (first, *attributes), call in self._chains:
            for name in self.bound.get(first, ()):
                self._use(".".join([name, *attributes]), call)
            self.is_dynamic |= first in ("__import__", "exec", "eval")

    def origins(self, attribute: str) -> set[str]:
        """Return what an attribute of the module stands for. Lazy ones follow TYPE_CHECKING."""
        is_lazy = self.is_lazy and attribute in self._lazy
        return {self._lazy[attribute]} if is_lazy else self.bound.get(attribute, set())

    def _use(self, name: str, call: ast.Call | None) -> None:
        self.steps.add((name, True))
        if name in _BY_NAME and call and len(call.args) == 1 and not call.keywords:
            (argument,) = call.args
            if isinstance(argument, ast.Constant):
                self.steps.add((str(argument.value).replace(":", "."), True))
                return
            if any(getattr(part, "attr", "") == "import_path" for part in ast.walk(argument)):
                return  # The name is in the job's settings, and is followed from there.
        self.is_dynamic |= bool(_DYNAMIC.match(name))

    def _imported(self, node: ast.Import | ast.ImportFrom) -> list[tuple[ast.alias, str]]:
        if isinstance(node, ast.Import):
            return [(alias, alias.name) for alias in node.names]
        parents = self._package[: len(self._package) + 1 - node.level] if node.level else []
        base = [*parents, *filter(None, [node.module])]
        return [(alias, ".".join([*base, alias.name])) for alias in node.names]

    def _visit(self, node: ast.AST, call: ast.Call | None = None) -> None:
        if is_inert(node):
            for unread in filter(lambda n: isinstance(n, ast.ImportFrom), ast.walk(node)):
                self._lazy |= {a.asname or a.name: name for a, name in self._imported(unread)}  # type: ignore[arg-type]
        elif isinstance(node, ast.Import | ast.ImportFrom):
            for alias, name in self._imported(node):
                self.steps.add((name, False))
                if alias.name == "*":
                    self._use(name.removesuffix(".*"), None)
                first = alias.name.partition(".")[0]
                is_top = isinstance(node, ast.Import) and not alias.asname
                self.bound[alias.asname or first].add(first if is_top else name)
        elif isinstance(node, ast.Constant):
            if isinstance(node.value, str) and _IMPORT_PATH.fullmatch(node.value):
                self.steps.add((node.value.replace(":", "."), True))
        elif isinstance(node, ast.Name | ast.Attribute):
            chain: list[str] = []
            while isinstance(node, ast.Attribute):
                chain = [node.attr, *chain]
                node = node.value
            if isinstance(node, ast.Name):
                self._chains.append(([node.id, *chain], call))
            else:
                self._visit(node)
        else:
            for child in ast.iter_child_nodes(node):
                self._visit(
                    child, node if isinstance(node, ast.Call) and child is node.func else None
                )
