"""Random changes to exported proofs. The checker has to reject each, or to give the right answer.

For a long run: python -m fuzz.proof_files SECONDS [instance-1]
"""

import gzip
import json
import re
import sys
import time
from collections import Counter
from fractions import Fraction
from functools import cache
from math import inf
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from sage_matcolor.checker import files
from sage_matcolor.checker.all_matroids import folder
from sage_matcolor.checker.basics import Invalid
from sage_matcolor.checker.one_instance import folder as instances

#: Values that may stand in the place of any other.
ODD = [
    None,
    True,
    False,
    0,
    1,
    -1,
    2,
    63,
    64,
    2**64,
    10**40,
    -(10**40),
    0.5,
    "",
    "step",
    [],
    {},
    [[]],
]


def changed(value, random):
    """Return a copy of a JSON value with one change, at some depth."""
    if isinstance(value, dict) and value and random.random() < 0.95:
        key = random.choice(sorted(value))
        return {**value, key: changed(value[key], random)}
    if isinstance(value, list) and value and random.random() < 0.9:
        k = min(len(value) - 1, random.choice([random.randrange(len(value))] * 3 + [1]))
        middle = random.choice([[changed(value[k], random)]] * 6 + [[], [value[k]] * 2])
        return [*value[:k], *middle, *value[k + 1 :]]
    if type(value) is int and random.random() < 0.7:
        return random.choice([value + 1, value - 1, -value, value ^ 1 << random.randrange(10)])
    return random.choice(ODD)


def scrambled(data, random):
    """Return the bytes with one stretch replaced by up to two random bytes."""
    k = random.randrange(len(data))
    return data[:k] + random.randbytes(random.randrange(3)) + data[k + random.choice([1, 9, 999]) :]


def mutate(sample, place, random):
    """Write a changed copy of the sample. Returns whether it has kept the statement."""
    statement, proof = ((sample / name).read_bytes() for name in (files.STATEMENT, files.PROOF))
    kind = random.choice(
        ["statement", "statement", "records", "records", "records", "bytes", "text"]
    )
    if kind == "statement":
        statement = json.dumps(changed(json.loads(statement), random)).encode()
    elif kind == "records":
        records = changed(list(map(json.loads, gzip.decompress(proof).splitlines())), random)
        lines = map(json.dumps, records if isinstance(records, list) else [records])
        proof = gzip.compress("\n".join(lines).encode(), 1)
    elif kind == "bytes":
        proof = scrambled(proof, random)
    else:
        statement = scrambled(statement, random)
    (place / files.STATEMENT).write_bytes(statement)
    (place / files.PROOF).write_bytes(proof)
    return kind in ("records", "bytes")


def outcome(place, checker=folder):
    """Return the checker's answer, or ``None`` for a rejection. Any other error is a fault of the checker."""
    try:
        return checker.check(place, len)
    except Invalid:
        return None


def ends(sentence):
    """Return the least and the largest value that a sentence about one instance allows."""
    if sentence.startswith("There is"):  # no solution counts as infinitely many colors
        return (inf, inf) if sentence.startswith("There is no") else (0, 0)
    number = r"(-?[\d/]+)"
    if exact := re.search(rf" is {number}\.$", sentence):
        return Fraction(exact[1]), Fraction(exact[1])
    least, most = (re.search(f"at {end} {number}", sentence) for end in ("least", "most"))
    return Fraction(least[1]) if least else -inf, Fraction(most[1]) if most else inf


@cache
def right_answer(sample):
    return instances.check(sample, len)


def check_changed(sample, place, random):
    """Check a changed copy of a sample of either kind, and return whether it is accepted."""
    is_same_statement = mutate(sample, place, random)
    is_instance = sample.parent.name.startswith("instance")
    found = outcome(place, instances if is_instance else folder)
    if found is None or not is_same_statement:
        return found is not None
    if is_instance:  # a changed claim may be weaker, and still true
        (least, most), (right, _) = ends(found), ends(right_answer(sample))
        assert least <= right <= most, (sample, found)
    else:
        assert found == ("false" not in sample.name), sample
    return True


def main(seconds, pattern="*-[0-9]"):
    samples = sorted((Path(__file__).parents[1] / "samples").glob(f"{pattern}/*/"))
    random, counts, slowest, end = Random(1), Counter(), 0.0, time.monotonic() + seconds
    with TemporaryDirectory() as name:
        while (start := time.monotonic()) < end:
            is_accepted = check_changed(random.choice(samples), Path(name), random)
            counts["accepted" if is_accepted else "rejected"] += 1
            slowest = max(slowest, time.monotonic() - start)
    print(dict(counts), f"slowest: {slowest:.2f} s")


if __name__ == "__main__":
    main(float(sys.argv[1]), *sys.argv[2:])
