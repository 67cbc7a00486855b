"""Numba's compiler, without the work that our kernels do not need."""

from functools import cache
from typing import Any

from numba.core import codegen, compiler, typed_passes, types, untyped_passes

# Kernels hold no closures and no expressions on whole arrays.
_NEEDLESS = untyped_passes.InlineClosureLikes, typed_passes.NopythonRewrites
_PLAIN = types.Number, types.Boolean, types.CPointer


class _OptimisedOnce(codegen.JITCodeLibrary):
    """Numba's two earlier rounds of optimisation are there to remove the counting of references."""

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def _optimize_final_module(self) -> None:
        manager, builder = self._codegen._module_pass_manager()
        manager.run(self._final_module, builder)


class _ForLinking(_OptimisedOnce):
    """A helper is only ever linked into a kernel, which optimises it and makes the machine code.

    Numba would do both for each helper too, and again in every helper that calls it.
    """

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalize_dynamic_globals()
        self._finalized = True

    @property
    def codegen(self) -> Any:
        return _WithoutEnvironments(self._codegen)


class _WithoutEnvironments:
    """With no machine code, there is no place in which to note a function's environment."""

    def __init__(self, target: Any) -> None:
        self._target = target

    def set_env(self, name: str, environment: Any) -> None:
        pass

    def __getattr__(self, name: str) -> Any:
        return getattr(self._target, name)


@cache
def _remember_operators(typing: Any) -> None:
    """Make Numba's typing context work out each operator on plain numbers and pointers only once.

    It would otherwise try every rule that it has for arrays, for each operator in every kernel.
    """
    resolve = typing.resolve_function_type
    known: dict[tuple[Any, ...], Any] = {}

    def resolve_once(function: Any, args: Any, keywords: Any) -> Any:
        is_operator = getattr(function, "__module__", None) == "_operator"
        if keywords or not is_operator or not all(isinstance(arg, _PLAIN) for arg in args):
            return resolve(function, args, keywords)
        key = function, *args
        if known.get(key) is None:
            known[key] = resolve(function, args, keywords)
        return known[key]

    typing.resolve_function_type = resolve_once


class KernelCompiler(compiler.Compiler):
    library_class = _OptimisedOnce

    def define_pipelines(self) -> Any:
        state = self.state
        _remember_operators(state.typingctx)
        (pipeline,) = super().define_pipelines()
        state.library = self.library_class(state.targetctx.codegen(), state.func_id.func_qualname)
        state.library.enable_object_caching()
        pipeline.passes = [step for step in pipeline.passes if step[0] not in _NEEDLESS]
        pipeline.finalize()
        return [pipeline]


class HelperCompiler(KernelCompiler):
    library_class = _ForLinking
