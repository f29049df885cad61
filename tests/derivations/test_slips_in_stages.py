"""A slip in each stage that proves a bound, by which it claims one more than is true.

``verify()`` and ``export`` have to reject every such proof. There are two kinds of slip. A stage
*overclaims*: its argument is for the true bound, and it hands in a stronger one. Or it *misreads*: it
argues rightly, but about an instance that is a little harder than the user's.
"""

import ast
import inspect
import sys
from functools import cache
from typing import Any, NamedTuple

import pytest
from helpers.instance_statements import BruteForce
from helpers.session import sage

from sage_matcolor import CapacitatedPartitionMatroid, CycleMatroid, arrange, color, examples, pack
from sage_matcolor.core import schedule
from sage_matcolor.core.engine.stage import DirectStage, Stage
from sage_matcolor.core.model import proofs
from sage_matcolor.core.optimization.light_classes import LightSearch
from sage_matcolor.derivations.instances import checkers_instance
from sage_matcolor.derivations.statements import statement_data
from sage_matcolor.questions.kinds import kind_of
from sage_matcolor.results.certificates import certificate

U = sage.matroids.Uniform
#: Larger instances are too much for brute force. A comment gives the reason for their optimum.
MOST_FOR_BRUTE_FORCE = 10


def asked(function, *matroids, **arguments):
    """Return a function that makes the question of this call."""
    return lambda: kind_of(function).read(matroids, arguments)


class Slip(NamedTuple):
    question: Any
    #: The fewest colors, the most sets or the best objective. An arrangement that exists has the value 0.
    optimum: int
    #: The harder question that the stage takes the user's for. Without one, it overclaims.
    misread_as: Any = None
    #: The other stages that it needs, such as one for a first solution.
    after: tuple = ()


def graph(n, *edges):
    return sage.Graph([range(n), edges], format="vertices_and_edges")


def cycle(n, *more, isolated=0):
    return graph(n + isolated, *((x, (x + 1) % n) for x in range(n)), *more)


def path(n):
    return graph(n, *((x, x + 1) for x in range(n - 1)))


def star(leaves):
    return graph(leaves + 1, *((0, x) for x in range(1, leaves + 1)))


def parts(*sets):
    return CapacitatedPartitionMatroid(sets)


def line_of(M, *candidates, **more):
    cells = dict(enumerate(candidates))
    return asked(arrange, M, cells=cells, lines=[list(cells)], **more)


def ring(M):
    """Return the question of a cyclic order of 5 elements, in which neighbors are independent."""
    return asked(arrange, M, cells=range(5), lines=[[p, (p + 1) % 5] for p in range(5)])


def two_lines(M):
    return asked(arrange, M, cells=range(4), lines=[[0, 1], [2, 3]])


def by_color(first, second):
    return asked(color, by_color={"a": first, "b": second})


def with_dependent_precoloring():
    """Return a question that no user can ask, since a precoloring is tested as it is read."""
    question = PRECOLORED()
    harder = asked(color, U(1, 3))().problem
    question.problem = question.problem._replace(adapters=harder.adapters)
    return question


PRECOLORED = asked(color, U(2, 3), precoloring={0: 0, 1: 0})
K4 = sage.Matroid(sage.graphs.CompleteGraph(4))
K4_AND_TWO = graph(6, *K4.groundset())
RING_OF_FIVE = Slip(ring(parts([0, 1], [2], [3], [4])), 0, ring(parts([0, 1, 2], [3], [4])))
PRICES = dict(enumerate([3, 1, 4, 1, 5, 9]))
EVEN = {"weights": PRICES, "balance": "min_max"}
CHROMATIC_SUM = asked(color, conflicts=cycle(5), max_colors=3, costs=lambda x, c: c)
#: The arcs 01, 02, 12 and 21, whose cheapest arborescence has 01 and 12.
ARCS = CycleMatroid([(0, 1, 0), (0, 2, 1), (1, 2, 2), (2, 1, 3)])
FIRST_SOLUTION = ("SimpleBound", "AnySolution")

SLIPS = {
    # Colorings
    "Edmonds": Slip(asked(color, U(2, 3)), 2),
    "DenseGuess": Slip(asked(color, U(2, 3)), 2),
    "DensestSets": Slip(asked(color, U(2, 3)), 2),
    "ExchangeSearch": Slip(asked(color, K4, K4), 2),
    "GreedyClique": Slip(asked(color, conflicts=path(3)), 2),
    "MaxClique": Slip(asked(color, conflicts=path(3)), 2),
    "ClassSize": Slip(asked(color, conflicts=cycle(7)), 3, after=("GreedyClique",)),
    "SatForColors": Slip(asked(color, conflicts=cycle(5)), 3),
    "LargeClasses": Slip(asked(color, conflicts=cycle(5, isolated=1)), 3, after=("GreedyClique",)),
    "ExactCover": Slip(
        asked(color, U(3, 6), conflicts=cycle(5, isolated=1)), 3, after=("DenseGuess",)
    ),
    "TightSplit": Slip(asked(color, *examples.contracted_obstruction(3)), 3, after=("DenseGuess",)),
    # The center is alone in its class, so the others hold at most two of the 11 leaves.
    "Companions": Slip(asked(color, conflicts=star(11), sizes="equal"), 7),
    "EqualByPadding": Slip(asked(color, conflicts=star(3), sizes="equal"), 3),
    "SizesAsEqual": Slip(
        asked(color, conflicts=path(4), sizes=[2, 2]),
        2,
        asked(color, conflicts=star(3), sizes=[2, 2]),
    ),
    "GivenClasses": Slip(PRECOLORED, 2, with_dependent_precoloring),
    "OnlyLayer": Slip(by_color(U(1, 3), U(2, 3)), 2, by_color(U(1, 3), U(1, 3))),
    "EachLayer": Slip(
        asked(color, U(2, 3), by_color={"a": U(1, 3), "b": U(2, 3)}),
        2,
        asked(color, U(2, 3), by_color={"a": U(1, 3), "b": U(1, 3)}),
    ),
    # Packings
    "EachAlone": Slip(
        asked(pack, parts([0, 1], [2, 3]), size=2), 2, asked(pack, parts([0, 1, 2], [3]), size=2)
    ),
    "SatForSets": Slip(asked(pack, conflicts=K4_AND_TWO, size=2), 2),
    "AllSets": Slip(asked(pack, conflicts=K4_AND_TWO, size=2), 2),
    "SetSize": Slip(
        asked(pack, conflicts=path(5), size=3), 1, asked(pack, conflicts=cycle(5), size=3)
    ),
    "PackingAsColoring": Slip(
        asked(pack, conflicts=path(6), size=3),
        2,
        asked(pack, conflicts=cycle(5, isolated=1), size=3),
    ),
    # Arrangements
    "ShortLines": Slip(line_of(U(2, 2), [0], [1]), 0, line_of(U(1, 2), [0], [1])),
    "Assignment": Slip(line_of(U(2, 2), [0], [0, 1]), 0, line_of(U(2, 2), [0], [0])),
    "EachLine": Slip(line_of(U(2, 3), [0], [1]), 0, line_of(parts([0, 1], [2]), [0], [1])),
    "LinesAsClasses": Slip(two_lines(parts([0, 1], [2, 3])), 0, two_lines(parts([0, 1, 2], [3]))),
    "OverlappingLines": RING_OF_FIVE,
    "SatForCells": RING_OF_FIVE,
    # Costs and balance
    "SimpleBound": Slip(asked(color, U(6, 6), max_colors=2, **EVEN), 12),
    "AnySolution": Slip(
        asked(color, U(3, 6), max_colors=2, **EVEN),
        12,
        asked(color, U(2, 6), max_colors=2, **EVEN),
    ),
    "TwoMatroids": Slip(
        asked(pack, parts([0, 2], [1, 3], [4, 5]), U(3, 6), count=1, costs=PRICES), 9
    ),
    "TwoMatroids, on a digraph": Slip(
        asked(pack, ARCS, parts([0, 3], [1, 2]), count=1, costs={0: 5, 1: 6, 2: 1, 3: 1}),
        6,
    ),
    "BranchAndCut": Slip(CHROMATIC_SUM, 4, after=FIRST_SOLUTION),
    "CoreGuided": Slip(CHROMATIC_SUM, 4, after=FIRST_SOLUTION),
    "LightClasses": Slip(asked(color, U(2, 6), max_colors=3, **EVEN), 10, after=FIRST_SOLUTION),
}


def stage_of(name):
    return name.partition(",")[0]


def overclaimed(proof, n):
    """Return the proof with a bound that is stronger by one, for the instances above with n elements."""
    if isinstance(proof, proofs.Dense):
        return proof._replace(rank=proof.rank - 1)
    if isinstance(proof, proofs.Clique):
        return proofs.Clique([*proof.elements, min(set(range(n)).difference(proof.elements))])
    if isinstance(proof, proofs.ClassSizeProof):
        return proof._replace(size=proof.size - 1)
    if isinstance(proof, proofs.NoPacking):
        return proof._replace(sets=proof.sets - 1)
    if isinstance(proof, proofs.Unequal):
        return proof._replace(reasons=[*proof.reasons, proof.reasons[-1]])
    if "colors" in proof._fields:
        return proof._replace(colors=proof.colors + 1)
    return proof._replace(bound=proof.bound + 1)


def proof_by(name, after, question, monkeypatch):
    """Return the proof that this stage hands in, where it and those that it comes ``after`` work alone.

    The instances that it makes for itself are solved by all stages.
    """
    run = Stage.run
    provers = []

    def run_if_wanted(stage, steps):
        state = stage.state
        if state.is_inner:
            return run(stage, steps)
        if type(stage).__name__ not in (name, *after):
            return None
        earlier = state.proof
        steps_used = run(stage, steps)
        if state.proof is not earlier:
            provers.append(type(stage).__name__)
        return steps_used

    with monkeypatch.context() as patch:
        patch.setattr(Stage, "run", run_if_wanted)
        answer = question.run()
    assert provers[-1] == name
    return question.proof(answer)


def assert_rejected(problem, proof, folder):
    # That there is no solution with an objective is presented as the "no" of the question without it.
    if isinstance(proof, proofs.NoSolution):
        problem, proof = problem._replace(goal=None), proof.proof
    false = certificate(problem, proof)
    with pytest.raises(ValueError, match="the certificate fails"):
        false.verify()
    with pytest.raises(ValueError, match="the checker rejects the proof"):
        false.export(folder / "proof")
    assert not any(folder.iterdir())


@pytest.mark.parametrize("name", SLIPS)
def test_a_stage_that_claims_too_much_is_caught(name, tmp_path, monkeypatch):
    slip = SLIPS[name]
    problem = slip.question().problem
    n = len(problem.ground)
    read = (slip.misread_as or slip.question)()
    proof = proof_by(stage_of(name), slip.after, read, monkeypatch)
    if not isinstance(proof, proofs.NoSolution):
        assert certificate(read.problem, proof).verify()  # so only the slip is at fault
    if slip.misread_as is None:
        proof = overclaimed(proof, n)

    if n <= MOST_FOR_BRUTE_FORCE:
        about = proofs.NoBound() if isinstance(proof, proofs.NoSolution) else proof
        data = statement_data(problem, checkers_instance(problem, about))
        assert BruteForce(data).optimum() == slip.optimum
    if isinstance(proof, proofs.PackingProof):
        assert proof.bound == slip.optimum - 1
    elif isinstance(proof, proofs.ArrangementProof):
        assert proof.bound == 0
    elif slip.misread_as is None:
        assert proof.bound == slip.optimum + 1
    else:  # it says that there is no coloring
        assert proof.bound > slip.optimum
    assert_rejected(problem, proof, tmp_path)


def test_a_search_for_light_classes_that_misses_solutions(tmp_path, monkeypatch):
    """The list lacks each class with the last element and another, and the best solution has one."""
    classes = LightSearch.classes

    def too_few(search, most):
        listed = yield from classes(search, most)
        return [found for found in listed if not 0 < found.elements - (1 << 5) < 1 << 5]

    monkeypatch.setattr(LightSearch, "classes", too_few)
    slip = SLIPS["LightClasses"]
    question = slip.question()
    proof = proof_by("LightClasses", slip.after, question, monkeypatch)
    assert isinstance(proof, proofs.NoLighterClasses) and proof.bound > slip.optimum
    assert_rejected(question.problem, proof, tmp_path)


def proves(stage):
    """Tell whether a stage calls ``prove`` or sets a proof: in its class, a base, or what those name."""
    sources = []
    for base in stage.__mro__[: stage.__mro__.index(Stage)]:
        if base is not DirectStage:
            definitions = definitions_in(base.__module__)
            names = [base.__name__]
            for name in names:  # the list grows by the definitions that these name
                sources.append(definitions[name])
                named = {
                    node.id for node in ast.walk(definitions[name]) if isinstance(node, ast.Name)
                }
                names += sorted(named.intersection(definitions).difference(names))
    code = "\n".join(map(ast.unparse, sources))
    return ".prove(" in code or "state.proof = " in code


@cache
def definitions_in(module):
    body = ast.parse(inspect.getsource(sys.modules[module])).body
    return {node.name: node for node in body if isinstance(node, (ast.ClassDef, ast.FunctionDef))}


def test_each_stage_that_proves_has_a_slip():
    stages = set()
    for schedules in schedule.SCHEDULES, *schedule.BY_ALGORITHM.values():
        for opening, rounds in schedules.values():
            stages |= {turn.stage for turn in [*opening, *(rounds() if rounds else ())]}
    proving = {stage.__name__ for stage in stages if proves(stage)}
    # That one inherits the methods that prove, and overrides their only caller.
    assert proving - {"ExchangesByColor"} == set(map(stage_of, SLIPS))
