"""The theorem in words: all that a statement says, and nothing else.

A reader compares this text with the statement that they care about, so it is all that ties a proof to
their question. The words for a question are in questions.py, and those for conditions in written_words.py.

A set of elements is the number whose bits they are, as basics.py explains.
"""

from collections.abc import Iterator

from ..printing import quoted, wrapped_in_tree
from .classes import kind_in_words
from .matroids import are_small_circuits
from .set_words import SetWords, counted
from .statement import StatedHypotheses, StatedMinor, StatedTheorem
from .written_words import ConditionWords, Phrases


def theorem(statement: StatedTheorem) -> str:
    """Return the text to print: the author's description if there is one, and the statement."""
    lines = []
    if statement.name is not None:
        lines.append("The author describes the statement in these words, which are NOT checked:")
        lines.append(quoted(statement.name))
        lines.append("\nThis is the statement that is checked:")
    return "\n".join([*lines, *map(wrapped_in_tree, _sentences(statement))])


def _sentences(statement: StatedTheorem) -> list[str]:
    """Return the statement in words, with nothing left out. Its second line explains any short notation."""
    sets = statement.sets
    phrases = Phrases(sets, [unknown.name for unknown in statement.unknowns], statement.everything)
    lines = [*_unknowns(statement), *_assumption_and_claim(statement, phrases)]

    size = counted(statement.n, "element")
    opening = [f"Let E be the set {sets.everything()} of {size}."]
    if sets.pattern_in_use:
        opening.append(
            f"Write {sets.pattern_in_use} for the set of all such elements, where * is any entry."
        )
    if phrases.has_intersection:
        opening.append("Write X & Y for the intersection of two sets, and X + Y for their union.")
    return [*opening, *lines]


def _unknowns(statement: StatedTheorem) -> Iterator[str]:
    """Yield the lines that introduce the unknown matroids, the unknown graph and the unknown lists."""
    for unknown in statement.unknowns:
        yield from _hypotheses(unknown, statement.sets)
    if statement.vertices:
        is_whole = statement.vertices == statement.everything
        vertices = "E" if is_whole else statement.sets.one(statement.vertices)
        yield f"Let G be any simple graph on {vertices} with no degree above {statement.degree}."
    if statement.list_colors:
        colors = f"0, ..., {statement.list_colors - 1}"
        yield f"Let each element have any list of {statement.list_size} of the colors {colors}."


def _hypotheses(unknown: StatedHypotheses, sets: SetWords) -> Iterator[str]:
    """Yield the lines that introduce one unknown matroid."""
    kind = kind_in_words(unknown.binary, unknown.classes)
    rank = "any rank" if unknown.rank is None else f"rank {unknown.rank}"
    yield f"Let {unknown.name} be any {kind} of {rank} on E, such that"
    if unknown.girth == 2:
        yield "- it has no loop"
    else:
        yield f"- it has no circuit of fewer than {unknown.girth} elements"
    if unknown.colorable and unknown.colorable.denominator == 1:
        # By Edmonds' theorem, this says the same as the bound on the density.
        yield f"- E is a union of {counted(int(unknown.colorable), 'independent set')} of it"
    elif unknown.colorable:
        yield f"- it has |X| <= {unknown.colorable} * rank(X) for every set X"
    if unknown.independent:
        yield f"- these sets are independent in it: {sets.several(unknown.independent)}"
    if unknown.dependent:
        yield f"- these sets are dependent in it: {sets.several(unknown.dependent)}"
    for minor in unknown.excluded:
        yield f"- no minor of it is isomorphic to {_minor(minor)}"


def _minor(minor: StatedMinor) -> str:
    """Return the words that define an excluded minor, by its rank and by the circuits that do not span it."""
    sets = SetWords([str(x) for x in range(minor.size)])
    small_circuits = [C for C in minor.circuits if C.bit_count() <= minor.rank]
    if not small_circuits:
        return f"the uniform matroid of rank {minor.rank} on {counted(minor.size, 'element')}"
    return (
        f"the matroid on {sets.everything()} whose bases are the sets of size "
        f"{minor.rank} with {sets.bounds(small_circuits)}"
    )


def _assumption_and_claim(statement: StatedTheorem, phrases: Phrases) -> Iterator[str]:
    """Yield any assumed condition, the claim, and then any long parts that were printed as "condition k"."""
    written, assumed, claimed = statement.as_written
    roots = [position for position in (assumed, claimed) if position is not None]
    words = ConditionWords(written, phrases, roots)
    if assumed is not None:
        yield from words.sentence("Assume that", assumed)
    if claimed is not None:
        yield from words.sentence("Claim:", claimed)
    else:
        yield from _usable(statement)
        yield from _question(statement)
    yield from words.definitions()


def _usable(statement: StatedTheorem) -> Iterator[str]:
    """Yield the definition of a usable set."""
    rules = []
    if statement.vertices:
        rules.append("no two of its elements are adjacent in G")
    for unknown in statement.unknowns:
        rules.append(f"it is independent in {unknown.name}")
    for k, circuits in enumerate(statement.given, 1):
        rules.append(_given(statement, k, circuits))
    if statement.conflicts:
        rules.append(f"it holds none of the pairs {statement.sets.several(statement.conflicts)}")
    yield "Call a subset of E usable if" if rules else "Call every subset of E usable."
    for rule in rules:
        yield f"- {rule}"


def _given(statement: StatedTheorem, k: int, circuits: list[int]) -> str:
    """Return what given matroid k, which has these circuits up to some size, asks of a usable set.

    No step of a proof needs a given family to be the circuits of a matroid. So a family that is not
    shown to be one is accepted, but is not called a matroid.
    """
    if not are_small_circuits(circuits, statement.n, statement.given_up_to):
        return f"it holds none of these sets: {statement.sets.several(circuits)}"
    name = f"given matroid {k}"
    if statement.given_up_to < statement.n:
        name += f", as far as sets of at most {counted(statement.given_up_to, 'element')} go"
    if not circuits:
        return f"it has any elements, since nothing is forbidden by {name}"
    return f"it has {statement.sets.bounds(circuits)} (this is {name})"


def _question(statement: StatedTheorem) -> Iterator[str]:
    """Yield the claim that the question has an answer, and its details.

    The circuits of given matroids, also of those of single colors, are listed only up to the size
    `given_up_to`. Larger ones cannot change the answer: `whole_case` in cases.py accepts a "true" only
    if its proof needs no larger usable set, and further circuits cannot give a "false" an answer. The
    last line says so, unless the rank of an unknown matroid makes it plain.
    """
    claim, *details = statement.question.words
    yield f"Claim: {claim}"
    for detail in details:
        yield f"  {detail}"
    largest_usable = min([statement.n, *(u.rank for u in statement.unknowns if u.rank)])
    has_circuits = statement.given or statement.question.has_rules_by_color
    if has_circuits and statement.given_up_to < largest_usable:
        larger = f"circuits of more than {counted(statement.given_up_to, 'element')}"
        yield f"  Any {larger} in the given matroids are left out, and do not change the answer."
