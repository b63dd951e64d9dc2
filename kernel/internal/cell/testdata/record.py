"""Record what Python gives for the examples that cells must agree with.

usage: python3 record.py [COUNT]

It rewrites the answers in habits.txt, and writes random.txt anew with COUNT
examples of each kind. Both are doctests, so Python can check them by itself:

    python3 -m doctest -o IGNORE_EXCEPTION_DETAIL habits.txt random.txt
"""

import contextlib
import doctest
import io
import pathlib
import random
import sys
import warnings

HERE = pathlib.Path(__file__).parent
rng = random.Random(1)
INTS = ["0", "1", "-1", "7", "42", "-255", "1234567", "10**20", "True"]
FLOATS = [
    "0.0",
    "-0.0",
    "0.5",
    "2.5",
    "-1.5",
    "0.1",
    "1e-7",
    "1e16",
    "123456.789",
    "-0.0004",
    "999.9996",
    "1e6",
]
SPECIAL = ['float("inf")', '-float("inf")', 'float("nan")']
STRINGS = ['""', '"abc"', '"naïve"']


def answer(source, variables):
    out = io.StringIO()
    try:
        with contextlib.redirect_stdout(out):
            exec(compile(source, "<cell>", "single"), variables)
    except Exception as error:
        return f"Traceback (most recent call last):\n{type(error).__name__}\n"
    return "".join(line if line.strip() else "<BLANKLINE>\n" for line in out.getvalue().splitlines(True))


def record(path, pieces):
    """Write prose as it is, and each example with Python's answer."""
    variables, text = {}, ""
    for piece in pieces:
        if isinstance(piece, str):
            text += piece
        else:
            text += ">>> " + piece.source.rstrip("\n").replace("\n", "\n... ") + "\n"
            text += answer(piece.source, variables)
    path.write_text(text, encoding="utf-8")


def maybe(*choices):
    return rng.choice(choices) if rng.random() < 0.4 else ""


def typed_value(int_verbs, float_verbs, string_verbs):
    values, verbs = rng.choice(
        [
            (INTS, int_verbs + float_verbs),
            (FLOATS, float_verbs),
            (FLOATS + SPECIAL, float_verbs),
            (STRINGS, string_verbs),
        ]
    )
    return rng.choice(values), rng.choice(verbs)


def format_spec():
    value, verb = typed_value([*"dbxXo"], [*"eEfFgG%", "", ""], ["s", ""])
    spec = maybe("<", ">", "^", "*^", "é>")
    if value not in STRINGS:
        spec = (spec or maybe("=", "0=")) + maybe(*"+- ") + maybe(maybe("z"), "#")
    spec += maybe("0") + maybe("1", "8", "13") + ("" if value in STRINGS else maybe(",", "_"))
    spec += "" if verb in [*"dbxXo"] else maybe(".0", ".1", ".3", ".12")
    return f'format({value}, "{spec}{verb}")'


def percent():
    value, verb = typed_value([*"dixXo"], [*"eEfFgGsr"], [*"sra"])
    flags = "".join(maybe(flag) for flag in "-+ #0")
    return f'"%{flags}{maybe("1", "8", "13")}{maybe(".", ".0", ".3", ".12")}{verb}" % ({value})'


def term(depth):
    """Powers are kept small and real, and to what every C library rounds alike."""
    if depth > 0 and rng.random() < 0.4:
        return f"{maybe('-')}({expression(depth - 1)})"
    base = maybe("-", "+") + rng.choice(["0", "1", "2", "3", "7", "0.5", "2.5", "4.0"])
    return base + maybe("**2", "**-1", "**3**2", "**-2**2", " ** 0")


def expression(depth=2):
    operators = "+ - * / // % + - * < <= == != > and or".split()  # noqa: SIM905
    text = "0 + " + term(depth)
    for _ in range(rng.randrange(1, 4)):
        text += f" {rng.choice(operators)} {term(depth)}"
    return text.replace("-(", "-1 * (")


def rounding():
    value = rng.choice(
        [
            round(rng.uniform(-300, 300), rng.randrange(5)),
            rng.randrange(-99, 99) * 25,
            rng.randrange(-99, 99) / 8,
        ]
    )
    return f"round({value}{maybe(', None') or f', {rng.randrange(-2, 4)}'})"


def shortest_float():
    return f"{rng.randrange(10 ** rng.randrange(1, 18))}e{rng.randrange(-25, 12)}"


def slicing():
    bounds = [rng.choice(["", *map(str, range(-8, 9))]) for _ in range(2)]
    return f'"añb日c😀d"[{":".join(bounds)}{maybe(":-1", ":2", ":-3")}]'


warnings.simplefilter("ignore")
habits = HERE / "habits.txt"
record(habits, doctest.DocTestParser().parse(habits.read_text(encoding="utf-8")))
count = int(sys.argv[1]) if sys.argv[1:] else 200
kinds = [format_spec, format_spec, percent, expression, rounding, shortest_float, slicing]
examples = [doctest.Example(kind(), "") for kind in kinds for _ in range(count)]
record(HERE / "random.txt", ["Written by record.py.\n\n", *examples])
