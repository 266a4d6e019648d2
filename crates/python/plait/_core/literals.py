"""The SMT-LIB text of names and literals."""

import re
from decimal import Decimal
from fractions import Fraction

from .._native import Z3Exception
from . import terms
from .sorts import CHAR, INT, REAL, STRING, bit_vector
from .terms import Term

_PLAIN_SYMBOL = re.compile(r"(?!-?[0-9])[A-Za-z0-9~!@$%^&*_+=<>.?/-]+")
_UNQUOTABLE = re.compile(r"[|\\\x00-\x1f\x7f\ud800-\udfff]")
_NEEDS_ESCAPE = re.compile(r"[^ -~]|\\(?=u)")
_ESCAPE = re.compile(r"\\u(?:([0-9a-fA-F]{4})|\{([0-2]?[0-9a-fA-F]{1,4})\})")
_NUMBER = re.compile(r"(-?[0-9]+)(\.[0-9]*)?|#x([0-9a-fA-F]+)|#b([01]+)")


def quotable(name: str) -> str:
    return _UNQUOTABLE.sub("_", name)


def symbol(name: str) -> str:
    return name if _PLAIN_SYMBOL.fullmatch(name) else f"|{name}|"


def digits(value: int) -> str:
    """`str` refuses more than 4,300 digits."""
    return str(Decimal(value))


def escaped(text: str, characters: re.Pattern[str] = _NEEDS_ESCAPE) -> str:
    return characters.sub(lambda match: f"\\u{{{ord(match[0]):x}}}", text)


def written(literal: Term) -> str:
    value, sort = literal.value, literal.sort
    if sort is STRING:
        return '"' + escaped(value).replace('"', '""') + '"'
    if sort is CHAR:
        return f"(_ Char {value})"
    if sort is INT:
        size = digits(abs(value))
    elif sort is REAL:
        size = f"{digits(abs(value.numerator))}.0"
        size = size if value.denominator == 1 else f"(/ {size} {digits(value.denominator)}.0)"
    else:
        return f"#b{value:0{sort.width}b}" if sort.width % 4 else f"#x{value:0{sort.width // 4}x}"
    return f"(- {size})" if value < 0 else size


def read(token: str) -> Term | None:
    """The literal that the token is, if it is one."""
    if token[0] == '"':
        text = token[1:-1].replace('""', '"')
        return terms.string(_ESCAPE.sub(lambda match: chr(int(match[1] or match[2], 16)), text))
    if token[0] == "'":
        return terms.string(token[1:-1])
    if not (number := _NUMBER.fullmatch(token)):
        return None
    whole, places, hexadecimal, binary = number.groups()
    if whole:
        return terms.real(Fraction(Decimal(token))) if places else terms.integer(int(Decimal(token)))
    if binary:
        return terms.bits(int(binary, 2), bit_vector(len(binary)))
    return terms.bits(int(hexadecimal, 16), bit_vector(4 * len(hexadecimal)))


def fraction(value: object) -> Fraction:
    """A float counts as the decimal that it prints as."""
    try:
        if isinstance(value, int | Fraction):
            return Fraction(value)
        above, _, below = str(value).partition("/")
        return Fraction(Decimal(above)) / Fraction(Decimal(below or 1))
    except (ValueError, ArithmeticError):
        raise Z3Exception(f"{value!r} is not a number") from None
