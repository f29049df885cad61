"""The numbers by which the engine is tuned. None of them bears on whether an answer is right.

A *step* is about a microsecond of work. Steps are counted, and no clock is read. A *probe* is one try of
an element in a class, and a *fault* is a constraint that a local search has yet to mend.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Settings:
    # The rounds

    #: The steps of all rounds, for a share of 1, after which "auto" leaves a gap open.
    budget: int = 1_000_000
    #: A large instance gets so many times the steps of its opening instead.
    openings_in_budget: int = 10
    #: The budget is this much larger for lists, given colors and cells.
    patience_for_names: float = 2
    #: Once the lists are met, to use few of their colors is worth this part of the budget.
    patience_for_fewer: float = 0.2
    #: The budget is this much larger for the best costs or balance.
    patience_for_objective: float = 4
    #: While the number that was asked for is undecided, the rounds go on for so many budgets.
    budgets_for_wanted: int = 3
    #: A round that gains nothing is followed by one that is this much longer.
    growth: int = 3
    #: Enough for the SAT solver to settle a tiny instance.
    shortest_round: int = 3000
    #: What is left of a stage's share while another has restated the whole instance.
    share_beside_restatement: float = 0.03

    # The searches. Each waits for some steps, so that a tiny instance goes to the SAT solver,
    # whose proof outside checkers can read.

    #: The steps for which the search by exchanges waits.
    exchange_delay: int = 5000
    #: The most pairs of an element at fault and a class that an exchange looks at for room.
    exchange_sample: int = 32
    #: Over n, the chance of taking an exchange that adds one fault. There are far more ways to make
    #: a fault than to mend one, so with a fixed chance a large instance never settles.
    exchange_uphill: float = 3
    #: The moves for which an element that has moved is seldom a partner.
    exchange_tenure: int = 3
    #: Without a general matroid other searches do better, so an exchange costs this much more.
    exchange_slowdown_among_partitions: int = 10

    #: How often a waiting element tries the classes that have room before the others.
    displacing_prefers_room: float = 0.5
    #: Probes for each element, with equally many waiting, before one drives out several. Doing that
    #: more often keeps a tight instance from ever being finished.
    displacing_probes_before_force: int = 40
    #: The most classes that a waiting element tries in one step.
    displacing_sample: int = 24
    #: How many members of a circuit are asked whether they have a free color to go to.
    displacing_lookahead: int = 16
    #: Probes for each element within which a gain renews the steps. A slower search is in a dead end.
    displacing_probes_for_gain: int = 3
    #: The steps, beyond the number of those waiting, for which a displaced element may not return.
    displacing_tenure: int = 5

    #: A move that adds d faults is taken with the chance exp(-d / temperature).
    kempe_temperature: float = 0.16

    #: The steps for which the search by swaps waits, and its temperature.
    swap_delay: int = 2000
    swap_temperature: float = 0.2
    #: The other candidates that a cell looks at in one move.
    swap_sample: int = 12

    #: The dead ends after which filling the cells in turn goes back further than one cell.
    serial_dead_ends: int = 30

    #: The steps of the tabu search go this much further when one color fewer would be the optimum.
    tabu_patience_for_last_color: int = 5

    #: A set is built by filling rank constraints if it can fall short of them by at most this share of its size.
    filling_spare: float = 0.35
    #: The nodes of the first attempt at that, for each element of the set, and how the attempts grow.
    filling_nodes: int = 6
    filling_growth: float = 1.1

    #: The random automorphisms from which groups are formed.
    symmetric_attempts: int = 300
    #: After so many, a group that leaves several classes to be found is tried, at first for so many steps.
    symmetric_attempts_for_one_class: int = 15
    symmetric_first_steps: int = 200_000

    #: The SAT solver's steps on the size of a class, after which symmetries are sought to help it.
    steps_before_symmetry: int = 150_000

    #: The steps for one piece between two tight sets, by itself.
    steps_for_piece: int = 300_000
    #: Where a split leaves most elements together, it first waits for so many probes for each.
    split_delay_in_probes: int = 300

    # Listing the possible classes

    #: The steps for which an exact cover, and a list of large classes, wait for the SAT solver.
    cover_delay: int = 2000
    large_classes_delay: int = 5000
    #: A listing is given up after so many steps.
    listing_steps: int = 5_000_000
    #: Once classes turn up, and so seldom that the list may end, no other stage comes
    #: near an exact cover. Its steps then go this much further.
    cover_patience: int = 10
    #: That is judged after so many steps, by whether each class has taken more than so many.
    cover_trial_steps: int = 50_000
    cover_steps_per_class: float = 12.5
    #: With fewer elements, a listing is done before NumPy has started.
    fewest_for_arrays: int = 60
    #: With fewer classes, to look for symmetries takes longer than to count without them.
    fewest_for_symmetry: int = 150

    # Objectives

    #: The temperatures of one cooling, as parts of the mean loss of the moves that are tried.
    hottest: float = 0.3
    coldest: float = 0.001
    #: The moves of the first cooling, for each element. Each further one has twice as many.
    moves_per_element: int = 20
    #: Where parts are assigned anew: a fault's least penalty, as a share of the spread of the costs,
    #: times the number of colors. While a class has a fault, its penalty rises by up to this share.
    least_penalty: float = 0.1
    penalty_rise: float = 0.05
    #: The most nodes of the search through the splits of two classes.
    split_nodes: int = 20_000
    #: The most steps for one try at splitting some classes anew.
    steps_to_split_anew: float = 500_000
    #: If all classes have the same weights, a linear program knows little more than the average.
    #: Its steps then count this much more.
    branching_penalty_for_balance: float = 8


DEFAULT = Settings()
