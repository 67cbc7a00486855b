"""Vector random numbers, with one generator in each float32 lane, and vector log and exp.

The functions use only additions, multiplications and divisions, so every CPU gives the same bits.
"""

from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic

from paritylab.kernels.jit import helper
from paritylab.kernels.lanes import FLOAT32_LANES, Lanes, Pointer, Vector, load, splat, store

LANES = FLOAT32_LANES
Generator = tuple[Vector, Vector, Vector, Vector]
_FLOATS, _WORDS = Lanes(types.float32), Lanes(types.uint32)


def _conversion(source: Lanes, target: Lanes, instruction: str) -> Any:
    @intrinsic
    def convert(typing: Any, vector: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
            return getattr(builder, instruction)(args[0], context.get_value_type(target))

        return target(source), generate

    return convert


_bits_of = _conversion(_FLOATS, _WORDS, "bitcast")
_with_bits = _conversion(_WORDS, _FLOATS, "bitcast")
_value_of_signed = _conversion(_WORDS, _FLOATS, "sitofp")


def _spread(builder: Any, mask: Any) -> Any:
    """Set all bits of the lanes that an 8-bit mask names. A table is faster than comparing."""
    vector = ir.VectorType(ir.IntType(32), 8)
    name = "paritylab_spread_masks"
    if name not in builder.module.globals:
        rows = [vector([-(bits >> lane & 1) for lane in range(8)]) for bits in range(256)]
        cgutils.global_constant(builder.module, name, ir.ArrayType(vector, 256)(rows))
    row = builder.and_(mask, mask.type(255))
    return builder.load(builder.gep(builder.module.globals[name], [mask.type(0), row]))


@intrinsic
def where(typing: Any, mask: Any, then: Any, otherwise: Any) -> Any:
    """Choose ``then`` in lane i if ``mask`` has bit i, and ``otherwise`` in the other lanes."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        if LANES > 8:  # AVX-512 takes a mask as it is.
            bits = builder.trunc(args[0], ir.IntType(LANES))
            chosen = builder.bitcast(bits, ir.VectorType(ir.IntType(1), LANES))
            return builder.select(chosen, args[1], args[2])
        full = _spread(builder, args[0])
        a, b = (builder.bitcast(vector, full.type) for vector in args[1:])
        mixed = builder.xor(b, builder.and_(builder.xor(a, b), full))
        return builder.bitcast(mixed, args[1].type)

    return then(types.uint64, then, then), generate


@helper
def load_generator(words: Pointer) -> Generator:
    return load(words, 0), load(words, LANES), load(words, 2 * LANES), load(words, 3 * LANES)


@helper
def store_generator(words: Pointer, generator: Generator) -> None:
    store(words, 0, generator[0])
    store(words, LANES, generator[1])
    store(words, 2 * LANES, generator[2])
    store(words, 3 * LANES, generator[3])


@helper
def uniform(floats: Pointer, words: Pointer, generator: Generator) -> tuple[Vector, Generator]:
    """Draw numbers in (0, 1] with Doty-Humphrey's SFC32. The pointers only supply types."""
    a, b, c, counter = generator
    word = a + b + counter
    one = splat(words, 1)
    rotated = (c << splat(words, 21)) | (c >> splat(words, 11))
    generator = (
        b ^ (b >> splat(words, 9)),
        c + (c << splat(words, 3)),
        rotated + word,
        counter + one,
    )
    return _value_of_signed((word >> one) | one) * splat(floats, 2.0**-31), generator


@helper
def logarithm(floats: Pointer, words: Pointer, x: Vector) -> Vector:
    """Compute ln x to within 10⁻⁵. With x = 2ⁿ·m and m near 1, ln m = 2·artanh[(m − 1)/(m + 1)]."""
    root_of_half, one = splat(words, 0x3F3504F3), splat(floats, 1)
    exponent = (_bits_of(x) - root_of_half) & splat(words, 0xFF800000)
    m = _with_bits(_bits_of(x) - exponent)
    t = (m - one) / (m + one)
    square = t * t
    series = splat(floats, 2) + square * (splat(floats, 2 / 3) + square * splat(floats, 0.4085))
    return _value_of_signed(exponent) * splat(floats, 0.6931471805599453 * 2.0**-23) + t * series


@helper
def exponential(floats: Pointer, words: Pointer, x: Vector, factor: float) -> Vector:
    """Compute exp(factor·x) with a relative error below 10⁻⁴.

    With y = n + f and f near 0, 2^y = 2ⁿ·exp(f·ln 2).
    """
    y = x * splat(floats, factor * 1.4426950408889634)
    rounded = y + splat(floats, 1.5 * 2.0**23)  # The sum's lowest bits now hold n.
    f = (y - (rounded - splat(floats, 1.5 * 2.0**23))) * splat(floats, 0.6931471805599453)
    series = splat(floats, 1 / 24)
    for coefficient in (1 / 6, 1 / 2, 1.0, 1.0):
        series = series * f + splat(floats, coefficient)
    return _with_bits(_bits_of(series) + (_bits_of(rounded) << splat(words, 23)))
