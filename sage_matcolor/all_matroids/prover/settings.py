"""The numbers that steer a proof. They decide how long it takes, and never what it says.

A step is about a microsecond of the solver's work, counted without a clock. The other words are
explained in this folder's ``__init__.py``. The tests change these numbers, so that small statements
take the ways of large ones.
"""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class ProverSettings:
    """The tuning numbers of the prover."""

    # How long a case is tried before it is divided.

    #: The steps for a whole statement. Small ones end in that time, without the cost of symmetries.
    first_steps: int = 150_000
    #: Each fixed coloring multiplies those steps, since a chain gains little once the symmetries are few.
    factor_per_coloring: int = 6
    #: All colorings of a lone unknown are tried at once for so many times ``first_steps``, before any
    #: is fixed. Few of them may have a counterexample, and their cases might come last.
    factor_for_all_colorings: int = 7
    #: A claimed condition gets so many times the steps. It needs no witnesses, and gains less by a chain.
    factor_for_a_condition: int = 1000
    #: The steps for a case of a chain, a few minutes' worth. A split loses all that the solver has
    #: learned, but gives the workers and the checkpoint smaller pieces.
    case_steps: int = 150_000_000

    # How a case is divided.

    #: The most cases with a fixed coloring, since each of them is a whole proof with fewer symmetries.
    most_colorings: int = 30
    #: The most such cases for a lone unknown, which is better off with its symmetries.
    most_colorings_if_lone: int = 5
    #: The number of sets by which a case is split. Each one doubles the number of cases.
    split_sets: int = 3

    # Which axioms a case gets.

    #: If the statement has more axioms than these, a case is first tried with those within one, two
    #: and three elements of its sets. With fewer, a try that fails costs more than it could save.
    axioms_for_radius_1: int = 5000
    axioms_for_radius_2: int = 50_000
    axioms_for_radius_3: int = 3_000_000
    #: A radius with more axioms than this is skipped, since it is no longer a cheap try.
    most_near_axioms: int = 3_000_000
    #: A whole statement with more axioms is divided at once: writing them would outlast its short try.
    most_axioms_for_the_whole: int = 300_000
    #: All axioms are a case's last resort, and so many of them take about 4 GB.
    most_axioms: int = 15_000_000
    #: So many local axioms, or more, are withheld until a solution breaks them. Fewer are soon added.
    fewest_withheld: int = 20_000
    #: For a claimed condition it takes so many times more, since there the first solution breaks many.
    factor_of_withheld_for_a_condition: int = 15
    #: All withheld axioms are added after so many slices, since each solution is checked against them.
    most_slices_withheld: int = 100
    #: They are also added once the search has cost so many steps for each, since they guide it.
    steps_per_withheld_axiom: float = 0.2

    # When the cases of a chain share one solver, which gets the axioms once.

    #: With more axioms, a case is quicker in a solver that has only those near its sets.
    most_shared_axioms: int = 100_000
    #: The steps of each case in the shared solver. A harder case is worth a solver to itself.
    shared_steps: int = 500_000
    #: After so many cases that need more steps the rest are not tried, since later ones are harder.
    most_shared_failures: int = 2
    #: A shared chain costs so little that the steps of the whole statement are divided by this.
    divisor_if_shared: int = 15

    # What is added to the formula, and when.

    #: The steps after which a case is worth the search for symmetries, and the clauses that ask for
    #: its least counterexample.
    steps_before_least: float = 300_000
    #: In a short try, each step of the solver's search counts so many times towards that, since
    #: those clauses shorten the search and not the writing of the formula.
    search_weight: int = 10
    #: The same for a claimed condition, whose search has no rounds and needs those clauses at once.
    search_weight_for_a_condition: int = 100
    #: How many witnesses or images are forbidden after the first solution. An easy case needs few.
    first_batch: int = 100
    #: The number doubles with each solution up to this, beyond which most of the clauses are idle.
    largest_batch: int = 2000
    #: After so many solutions, witnesses near the anchor are also forbidden before any solution has
    #: them, which saves many rounds of the loop.
    lazy_rounds: int = 5
    #: So many of those are forbidden at first, and twice as many in each of the next rounds.
    first_eager_batch: int = 1000
    #: They are at most so many in all, since those far from the anchor seldom help.
    most_eager_witnesses: int = 15_000
    #: What a witness costs to find. It is counted, so that a case with many is divided in time.
    steps_per_witness: int = 60
    #: With the nearest axioms, one image is looked at for so many axioms: more would cost more than
    #: the next radius does.
    axioms_per_image: int = 30


DEFAULT = ProverSettings()
