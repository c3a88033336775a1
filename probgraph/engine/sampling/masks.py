"""A mask of 512 samples, one per bit, as a Numba type that lives in vector registers.

Numba has no vector types, so this file maps a few operations to LLVM's. LLVM splits them for a
processor with narrower registers, and the results are the same everywhere. Masks are stored as the
rows of an array of 32-bit parts. The generator and the draws also read one as 8 or 32 integers.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import lower_builtin, models, register_model, type_callable

from probgraph.engine.sampling.layout import PARTS, SAMPLES

Instruction = Callable[..., Any]

_I16, _I32, _I64 = ir.IntType(16), ir.IntType(32), ir.IntType(64)
_WORDS = ir.VectorType(_I64, SAMPLES // 64)
_SHORTS = ir.VectorType(_I16, SAMPLES // 16)


class _MaskType(types.Type):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__(name="Mask")


@register_model(_MaskType)
class _MaskModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _WORDS)


_MASK, _ROWS, _INT = _MaskType(), types.uint32[:, ::1], types.int64


def _instruction(signature: Any, *operators: Any) -> Callable[[Instruction], Instruction]:
    """Make a function that emits LLVM code callable from kernels, without its first argument."""

    def register(emit: Instruction) -> Instruction:
        def lower(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
            values = [
                context.make_array(kind)(context, builder, value).data if kind == _ROWS else value
                for kind, value in zip(signature.args, arguments, strict=True)
            ]
            return emit(builder, *values) or context.get_dummy_value()

        def typer(context: Any) -> Any:
            def fits(*given: Any) -> Any:
                wanted = zip(given, signature.args, strict=False)
                if all(context.can_convert(*pair) is not None for pair in wanted):
                    return signature
                return None

            # Numba reads the number of arguments off the function.
            by_arity = (
                lambda: fits(),
                lambda a: fits(a),
                lambda a, b: fits(a, b),
                lambda a, b, c: fits(a, b, c),
            )
            return by_arity[len(signature.args)]

        for key in operators or (emit,):
            type_callable(key)(typer)
            lower_builtin(key, *signature.args)(lower)
        return emit

    return register


def _llvm(builder: Any, name: str, result: Any, *arguments: Any) -> Any:
    signature = ir.FunctionType(result, [argument.type for argument in arguments])
    function = builder.module.globals.get(name) or ir.Function(builder.module, signature, name)
    return builder.call(function, arguments)


def _splat(builder: Any, vector: Any, scalar: Any) -> Any:
    first = builder.insert_element(vector(ir.Undefined), scalar, _I32(0))
    return builder.shuffle_vector(first, first, ir.VectorType(_I32, vector.count)(None))


def _address(builder: Any, rows: Any, row: Any) -> Any:
    return builder.bitcast(builder.gep(rows, [builder.mul(row, _I64(PARTS))]), _WORDS.as_pointer())


_instruction(_MASK(_MASK, _MASK), operator.and_, operator.iand)(ir.IRBuilder.and_)
_instruction(_MASK(_MASK, _MASK), operator.or_, operator.ior)(ir.IRBuilder.or_)
_instruction(_MASK(_MASK, _MASK), operator.xor, operator.ixor)(ir.IRBuilder.xor)
_instruction(_MASK(_MASK), operator.invert)(ir.IRBuilder.not_)


@_instruction(_MASK())
def nothing(builder: Any) -> Any:
    return _WORDS(None)


@_instruction(_MASK(_ROWS, _INT))
def load(builder: Any, rows: Any, row: Any) -> Any:
    return builder.load(_address(builder, rows, row), align=4, typ=_WORDS)


@_instruction(types.none(_ROWS, _INT, _MASK))
def store(builder: Any, rows: Any, row: Any, mask: Any) -> None:
    builder.store(mask, _address(builder, rows, row), align=4)


@_instruction(types.none(_ROWS, _INT))
def prefetch(builder: Any, rows: Any, row: Any) -> None:
    address = builder.bitcast(_address(builder, rows, row), ir.IntType(8).as_pointer())
    for_writing, into_every_cache, as_data = _I32(1), _I32(3), _I32(1)
    _llvm(
        builder, "llvm.prefetch.p0", ir.VoidType(), address, for_writing, into_every_cache, as_data
    )


@_instruction(types.boolean(_MASK))
def is_empty(builder: Any, mask: Any) -> Any:
    flags = ir.IntType(_WORDS.count)
    in_use = builder.bitcast(builder.icmp_unsigned("!=", mask, _WORDS(None)), flags)
    return builder.icmp_unsigned("==", in_use, flags(0))


@_instruction(_INT(_MASK))
def bit_count(builder: Any, mask: Any) -> Any:
    counts = _llvm(builder, f"llvm.ctpop.v{_WORDS.count}i64", _WORDS, mask)
    return _llvm(builder, f"llvm.vector.reduce.add.v{_WORDS.count}i64", _I64, counts)


@_instruction(_INT(_INT))
def lowest_bit(builder: Any, word: Any) -> Any:
    return builder.cttz(word, ir.IntType(1)(1))


# A mask as 8 integers of 64 bits.


@_instruction(_MASK(_MASK, _MASK))
def add_words(builder: Any, a: Any, b: Any) -> Any:
    return builder.add(a, b)


@_instruction(_MASK(_MASK, _INT))
def shift_words(builder: Any, mask: Any, bits: Any) -> Any:
    return builder.shl(mask, _splat(builder, _WORDS, bits))


@_instruction(_MASK(_MASK, _INT))
def rotate_words(builder: Any, mask: Any, bits: Any) -> Any:
    name = f"llvm.fshl.v{_WORDS.count}i64"
    return _llvm(builder, name, _WORDS, mask, mask, _splat(builder, _WORDS, bits))


# A mask as 32 unsigned integers of 16 bits. A comparison gives a part: one bit for each.


@_instruction(_MASK(_INT))
def shorts(builder: Any, number: Any) -> Any:
    return builder.bitcast(_splat(builder, _SHORTS, builder.trunc(number, _I16)), _WORDS)


@_instruction(_MASK(_MASK, _MASK))
def multiply_shorts(builder: Any, a: Any, b: Any) -> Any:
    product = builder.mul(builder.bitcast(a, _SHORTS), builder.bitcast(b, _SHORTS))
    return builder.bitcast(product, _WORDS)


@_instruction(types.uint32(_MASK, _MASK))
def less_shorts(builder: Any, a: Any, b: Any) -> Any:
    less = builder.icmp_unsigned("<", builder.bitcast(a, _SHORTS), builder.bitcast(b, _SHORTS))
    return builder.bitcast(less, _I32)


@_instruction(_MASK(types.uint32, _MASK, _MASK))
def choose_shorts(builder: Any, part: Any, where_set: Any, where_clear: Any) -> Any:
    flags = builder.bitcast(part, ir.VectorType(ir.IntType(1), _SHORTS.count))
    chosen = builder.select(
        flags, builder.bitcast(where_set, _SHORTS), builder.bitcast(where_clear, _SHORTS)
    )
    return builder.bitcast(chosen, _WORDS)


@_instruction(_MASK(_MASK))
def decrement_shorts(builder: Any, mask: Any) -> Any:
    ones = _splat(builder, _SHORTS, _I16(1))
    return builder.bitcast(builder.sub(builder.bitcast(mask, _SHORTS), ones), _WORDS)
