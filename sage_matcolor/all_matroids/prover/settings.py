"""The numbers that steer a proof. They decide how long it takes, and never what it says.

A step is about a microsecond of the solver's work, counted without a clock.
"""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Settings:
    # How long a case is tried before it is divided.

    #: For a whole statement, before any symmetry is used.
    first_steps: int = 150_000
    #: Each fixed coloring multiplies those, since a chain gains little once the symmetries are few.
    factor_per_coloring: int = 6
    #: So many times as long, all colorings of a lone unknown are tried at once before any is fixed.
    factor_for_all_colorings: int = 7
    #: So many times as long for a claimed condition, which needs no witnesses and gains less by a chain.
    factor_for_a_condition: int = 1000
    #: For a case of a chain.
    case_steps: int = 150_000_000

    # How a case is divided.

    #: The most cases with a fixed coloring. A lone unknown is better off with its symmetries.
    most_colorings: int = 30
    most_colorings_if_lone: int = 5
    #: The sets by which a case of a chain is split.
    split_sets: int = 3

    # Which axioms a case gets.

    #: With more axioms than this, it first gets those within one element of its own sets.
    axioms_for_radius_1: int = 5000
    #: With more than these, it then gets those within two elements, and within three.
    axioms_for_radius_2: int = 50_000
    axioms_for_radius_3: int = 3_000_000
    #: A radius with more axioms than this is skipped.
    most_near_axioms: int = 3_000_000
    #: A whole statement with more axioms is divided at once.
    most_axioms_for_the_whole: int = 300_000
    #: All axioms are a case's last resort, and so many of them take about 4 GB.
    most_axioms: int = 15_000_000
    #: So many local axioms, or more, are withheld until a solution breaks them.
    fewest_withheld: int = 20_000
    #: All are added after so many slices, or once the search has cost so many steps for each.
    most_slices_withheld: int = 100
    steps_per_withheld_axiom: float = 0.2

    # When the cases of a chain share one solver, which gets the axioms once.

    most_shared_axioms: int = 100_000
    #: The steps of each case there. After so many cases that need more, the rest are not tried.
    shared_steps: int = 500_000
    most_shared_failures: int = 2
    #: The chain then costs so little that the whole statement gets only this part of its steps.
    divisor_if_shared: int = 15

    # What is added to the formula, and when.

    #: The steps after which a case is worth the clauses for its least counterexample.
    steps_before_least: float = 300_000
    #: In a short try, each step of the solver's own search counts so many times towards that.
    search_weight: int = 10
    #: How many witnesses or images are forbidden after the first solution, and at most.
    first_batch: int = 100
    largest_batch: int = 2000
    #: After so many solutions, witnesses are also forbidden before any solution has them.
    lazy_rounds: int = 5
    #: So many at first. The number doubles with each round, up to a total.
    first_eager_batch: int = 1000
    most_eager_witnesses: int = 15_000
    #: What a witness costs to find.
    steps_per_witness: int = 60
    #: With the nearest axioms, one image is looked at for so many axioms: more would cost more than
    #: the next radius does.
    axioms_per_image: int = 30


DEFAULT = Settings()
