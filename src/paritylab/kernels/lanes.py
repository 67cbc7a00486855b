"""Short vectors and raw pointers for kernels.

``Lanes`` holds 32 bytes of one number type, or 64 of float32 or uint32 with AVX-512, and has the
arithmetic and bitwise operators. All of it is target-neutral LLVM, which becomes AVX, SSE, NEON or
scalar code.
Pointers skip the test for negative indices; the array behind one must outlive it, so take them
from a kernel's arguments.
"""

import ctypes
import math
import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import binding, ir
from numba.core import cgutils, config, types
from numba.core.typing import templates
from numba.extending import intrinsic, lower_builtin, models, register_model

Pointer = Any
Vector = Any
WIDTH = 4  # 64-bit numbers in a vector
_I32, _I64 = ir.IntType(32), ir.IntType(64)


def _has_avx512() -> bool:
    """Tell whether the CPU that Numba compiles for has AVX-512."""
    if config.CPU_FEATURES is not None:
        return "+avx512f" in config.CPU_FEATURES
    return bool(config.ENABLE_AVX and binding.get_host_cpu_features().get("avx512f"))


# Only a kernel whose lanes do not meet may use float32, or its bits would depend on the CPU.
FLOAT32_LANES = 16 if _has_avx512() else 8


def aligned_zeros(shape: tuple[int, ...], dtype: type) -> np.ndarray:
    """Allocate an array that starts on a cache line, so that no vector spans two lines."""
    size = math.prod(shape) * np.dtype(dtype).itemsize
    raw = np.zeros(size + 64, np.uint8)
    start = -ctypes.addressof(ctypes.c_char.from_buffer(raw.data)) % 64  # raw.ctypes is slow.
    return raw[start : start + size].view(dtype).reshape(shape)


class Lanes(types.Type):
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        self.count = (
            FLOAT32_LANES if dtype in (types.float32, types.uint32) else 256 // dtype.bitwidth
        )
        super().__init__(name=f"Lanes({dtype})")


@register_model(Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes: Lanes) -> None:
        element = manager.lookup(lanes.dtype).get_value_type()
        super().__init__(manager, lanes, ir.VectorType(element, lanes.count))


def _define(symbol: Callable[..., Any], for_integers: str | None, for_floats: str | None) -> None:
    def instruction(lanes: Lanes) -> str | None:
        return for_floats if isinstance(lanes.dtype, types.Float) else for_integers

    @templates.infer_global(symbol)
    class Typing(templates.AbstractTemplate):
        def generic(self, args: Any, kws: Any) -> Any:
            if len(args) == 2 and isinstance(args[0], Lanes) and args[0] == args[1]:
                return args[0](*args) if instruction(args[0]) else None
            return None

    @lower_builtin(symbol, Lanes, Lanes)
    def lower(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return getattr(builder, str(instruction(signature.return_type)))(*args)


_define(operator.add, "add", "fadd")
_define(operator.sub, "sub", "fsub")
_define(operator.mul, "mul", "fmul")
_define(operator.truediv, None, "fdiv")
_define(operator.and_, "and_", None)
_define(operator.or_, "or_", None)
_define(operator.xor, "xor", None)
_define(operator.lshift, "shl", None)
_define(operator.rshift, "lshr", None)


def _shuffle(builder: Any, vector: Any, order: list[int]) -> Any:
    """Put lane ``order[i]`` of ``vector`` in lane i. An index past the end gives zero."""
    mask = ir.Constant(ir.VectorType(_I32, len(order)), order)
    return builder.shuffle_vector(vector, ir.Constant(vector.type, None), mask)


def _splat(builder: Any, value: Any, count: int) -> Any:
    empty = ir.Constant(ir.VectorType(value.type, count), None)
    return _shuffle(builder, builder.insert_element(empty, value, _I32(0)), [0] * count)


def _address(builder: Any, base: Any, index: Any, vector: Any) -> Any:
    return builder.bitcast(builder.gep(base, [index]), vector.as_pointer())


def _float_function(name: str, lanes: Lanes) -> Callable[..., Any]:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        kind = ir.FunctionType(args[0].type, [arg.type for arg in args])
        full = f"llvm.{name}.v{lanes.count}f{lanes.dtype.bitwidth}"
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, full), args)

    return generate


@intrinsic
def pointer(typing: Any, array: Any) -> Any:
    """Return the address of the first element of a C-contiguous array."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return context.make_array(array)(context, builder, args[0]).data

    return (types.CPointer(array.dtype)(array), generate) if array.layout == "C" else None


@intrinsic
def shifted(typing: Any, base: Any, index: Any) -> Any:
    """Return the address of ``base[index]``."""
    return base(base, types.intp), lambda _, builder, __, args: builder.gep(args[0], [args[1]])


@intrinsic
def four_words(typing: Any) -> Any:
    """Make room on the stack for four uint64, which the compiler can then keep in registers."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        room = cgutils.alloca_once(builder, ir.ArrayType(_I64, 4))
        return builder.bitcast(room, _I64.as_pointer())

    return types.CPointer(types.uint64)(), generate


@intrinsic
def anchored(typing: Any, base: Any) -> Any:
    """Return ``base``, but hide from the compiler how it was computed.

    The compiler then keeps it in a register and adds constants to it. It would otherwise compute
    each address that is near ``base`` from the start.
    """

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        same = builder.asm(ir.FunctionType(args[0].type, [args[0].type]), "", "=r,0", args, False)
        same.attributes.add("readnone")
        same.attributes.add("nounwind")
        return same

    return base(base), generate


@intrinsic
def xor_four_bytes(typing: Any, base: Any, mask: Any) -> Any:
    """XOR ``mask`` into the four bytes at ``base``, lowest byte first, and return the result."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        place = builder.bitcast(args[0], _I32.as_pointer())
        changed = builder.xor(builder.load(place, align=1), builder.trunc(args[1], _I32))
        builder.store(changed, place, align=1)
        return builder.zext(changed, _I64)

    return types.int64(base, types.int64), generate


@intrinsic
def load(typing: Any, base: Any, index: Any) -> Any:
    """Read the vector that starts at ``base[index]``."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        vector = context.get_value_type(signature.return_type)
        return builder.load(_address(builder, args[0], args[1], vector), align=1)

    return Lanes(base.dtype)(base, types.intp), generate


@intrinsic
def store(typing: Any, base: Any, index: Any, vector: Any) -> Any:
    """Write ``vector`` from ``base[index]`` on."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        builder.store(args[2], _address(builder, args[0], args[1], args[2].type), align=1)
        return context.get_dummy_value()

    return types.none(base, types.intp, Lanes(base.dtype)), generate


@intrinsic
def splat(typing: Any, base: Any, value: Any) -> Any:
    """Put ``value`` in every lane, as the number type that ``base`` points to."""
    lanes = Lanes(base.dtype)
    return lanes(base, base.dtype), lambda _, builder, __, a: _splat(builder, a[1], lanes.count)


@intrinsic
def fused(typing: Any, a: Any, b: Any, c: Any) -> Any:
    """Compute a·b + c, in one instruction if the CPU has one."""
    return a(a, a, a), _float_function("fmuladd", a)


@intrinsic
def square_root(typing: Any, a: Any) -> Any:
    return a(a), _float_function("sqrt", a)


@intrinsic
def absolute(typing: Any, a: Any) -> Any:
    return a(a), _float_function("fabs", a)


@intrinsic
def if_less(typing: Any, a: Any, b: Any, then: Any, otherwise: Any) -> Any:
    """Compute ``then if a < b else otherwise`` in each lane, for floats."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.select(builder.fcmp_ordered("<", args[0], args[1]), args[2], args[3])

    return a(a, a, a, a), generate


@intrinsic
def less_mask(typing: Any, a: Any, b: Any) -> Any:
    """Return a word whose bit i is set if lane i of ``a`` is less than lane i of ``b``."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        is_float = isinstance(a.dtype, types.Float)
        less = (builder.fcmp_ordered if is_float else builder.icmp_signed)("<", args[0], args[1])
        return builder.zext(builder.bitcast(less, ir.IntType(a.count)), _I64)

    return types.uint64(a, a), generate


@intrinsic
def signs(typing: Any, base: Any, mask: Any) -> Any:
    """Put −1.0 in lane i if ``mask`` has bit i, and +1.0 elsewhere. ``base`` supplies the type."""
    lanes = Lanes(base.dtype)

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        vector = context.get_value_type(lanes)
        bits = builder.trunc(args[1], ir.IntType(lanes.count))
        negative = builder.bitcast(bits, ir.VectorType(ir.IntType(1), lanes.count))
        return builder.select(negative, vector([-1.0] * lanes.count), vector([1.0] * lanes.count))

    return lanes(base, types.uint64), generate


@intrinsic
def popcount(typing: Any, word: Any) -> Any:
    """Count the set bits of a 64-bit word."""
    return types.int64(types.uint64), lambda _, builder, __, args: builder.ctpop(args[0])


@intrinsic
def highest_bit(typing: Any, word: Any) -> Any:
    """Return the place of the highest set bit of a word that is not zero."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.sub(_I64(63), builder.ctlz(args[0], cgutils.true_bit))

    return types.int64(types.int64), generate


@intrinsic
def lowest_bit(typing: Any, word: Any) -> Any:
    """Return the place of the lowest set bit of a word that is not zero."""
    return types.int64(word), lambda _, builder, __, args: builder.cttz(args[0], cgutils.true_bit)


@intrinsic
def scaled_below(typing: Any, word: Any, bound: Any) -> Any:
    """Compute ⌊word·bound / 2⁶⁴⌋, which turns a uniform word into an integer below ``bound``."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        wide = ir.IntType(128)
        product = builder.mul(builder.zext(args[0], wide), builder.zext(args[1], wide))
        return builder.trunc(builder.lshr(product, wide(64)), _I64)

    return types.int64(types.uint64, types.int64), generate


@intrinsic
def pick_of_16(typing: Any, counts: Any, ticket: Any) -> Any:
    """Find which of 16 int32 ``counts`` owns ``ticket``, and how many of its tickets follow."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        halves = []  # A vector of all sixteen would make some CPUs lower their clock.
        for first in (0, 8):
            place = _address(builder, args[0], _I64(first), ir.VectorType(_I32, 8))
            sums = builder.load(place, align=1)
            for order in (  # Running sums: within fours, and then all eight.
                [i - 1 if i % 4 >= 1 else 8 for i in range(8)],
                [i - 2 if i % 4 >= 2 else 8 for i in range(8)],
                [3 if i >= 4 else 8 for i in range(8)],
            ):
                sums = builder.add(sums, _shuffle(builder, sums, order))
            halves.append(sums)
        halves[1] = builder.add(halves[1], _shuffle(builder, halves[0], [7] * 8))
        wanted = builder.trunc(args[1], _I32)
        room = builder.bitcast(cgutils.alloca_once(builder, sums.type, 2), _I32.as_pointer())
        index = _I64(16)
        for first, sums in zip((0, 8), halves, strict=True):
            builder.store(sums, _address(builder, room, _I64(first), sums.type), align=4)
            beyond = builder.icmp_signed(">", sums, _splat(builder, wanted, 8))
            bits = builder.zext(builder.bitcast(beyond, ir.IntType(8)), _I64)
            index = builder.sub(index, builder.ctpop(bits))
        after = builder.add(builder.load(builder.gep(room, [index])), builder.not_(wanted))
        return context.make_tuple(
            builder, signature.return_type, [index, builder.zext(after, _I64)]
        )

    return types.UniTuple(types.int64, 2)(counts, types.int64), generate
