"""Simulated annealing on the classes of a solution, for a better value of the objective.

The objective gives each element a value in each class, and the *load* of a class is the sum of its
members' values. Either the sum of the loads is to be least, or, for *balance*, the largest load.

The classes always form a solution. In a move, an element x goes from its class a to a class b. A
*partner* y from b may go to a in return. In a packing, the elements that are left over count as one
more class, with the color ``UNCOLORED`` and no constraints. Its load does not count, and nor does
that of a color which the objective leaves ``unweighed``.

The *loss* of a move is by how much it raises the sum of the loads. For balance, most moves leave the
largest load as it is. So there a load between the proved bound and the best value is set as the *goal*
(which is not the goal of a problem). The *excess* of a class is what its load has above the goal, and
the loss is by how much a move raises the sum of the squares of the excesses.

A *cooling* is a run of moves under Metropolis' rule, during which the temperature falls. Each cooling
starts from the best solution so far, and is twice as long as the one before.

Names from other modules:

- An objective has a number of ``classes``, and ``row(c)`` has each element's value in class c.
  ``of_loads`` returns the value of a solution with some loads.
- ``instance.equal`` is set if the sizes of the classes may differ by at most one.
- A ``Bag`` is a set whose ``items`` are a list, to draw from.
- ``state.offer`` keeps a solution if it is the best so far, and ignores ``None``. ``state.best`` is
  the best solution or ``None``, and ``state.value`` is its value.
- ``state.proof`` is the strongest proof so far.
- An instance's ``allowed(colors)`` has the colors that the lists or the precoloring leave to each
  element. It is ``None`` if there are neither.
- ``capped()`` is the instance in which a matroid keeps each class within the packing's size.
- A ``PartialColoring`` has each element's ``color``, and in ``sets[c]`` class c as an independent
  set of each matroid that binds it. Its ``free_color`` returns the first of some colors that an
  element can take without a circuit or a conflict, or ``None``.
- An independent set's ``circuit(x)`` has the members on the circuit that x closes, without x.
  ``fits_without(x, y)`` says that x fits once the member y has left.
- ``tolerated_loss`` turns a random number into the largest loss that Metropolis' rule accepts.
- A *probe* is one try of an element in a class, and ``probe_steps`` estimates its steps.
"""

from __future__ import annotations

from ..engine.stage import Stage, Work
from ..engine.state import SearchState
from ..model.instance import UNCOLORED, Instance, color_classes
from ..model.partial import PartialColoring
from ..search.local_search import Bag, tolerated_loss, wait_for_solution

#: The partner in a move in which nothing goes the other way. It sorts before all elements.
_NO_PARTNER = -1
#: Fractions are kept as whole multiples of 1 / _SCALE, since costs may be too large for floating point.
_SCALE = 1024
#: The mean loss follows about so many of the latest losses.
_LOSSES_IN_MEAN = 64
#: For balance, the chance that a move is made to involve a class above the goal. Only those can gain.
_CHANCE_OF_HEAVY_CLASS = 0.8
#: If x fits beside all members of a class, so many of them are tried as its partner.
_PARTNER_SAMPLE = 8
#: The steps of a move, beside those of trying an element in a class, which is called a probe.
_STEPS_PER_MOVE = 5
#: The steps of working out the loss with one partner.
_STEPS_PER_PARTNER = 2
#: To set up a cooling takes about so many probes for each element.
_PROBES_TO_START = 2


class Annealing(Stage):
    """Improves the costs or the balance of a solution, by moving and trading single elements."""

    name = "annealing"

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        """Return whether the instance is a coloring or a packing, with at least two elements."""
        return instance.layout is None and instance.n > 1

    def work(self, target: int) -> Work:
        """Run longer and longer coolings, and offer each solution that is the best so far.

        It waits until another stage has a first solution, and ends by itself only if there are fewer
        than two classes, and so no move. The ``target`` plays no part.
        """
        state = self.state
        instance = state.instance
        yield from wait_for_solution(state)
        moves = self.settings.moves_per_element * instance.n
        while True:
            yield _PROBES_TO_START * instance.n * instance.probe_steps()
            cooling = _Cooling(state, self.name)
            if len(cooling.colors) < 2:
                return
            yield from cooling.run(moves)
            moves *= 2


class _Cooling:
    """A solution that changes move by move, with the members and the load of each class."""

    def __init__(self, state: SearchState, method: str) -> None:
        """Start from the state's best solution. Better ones are offered under the name ``method``."""
        instance = state.instance
        solution = state.best
        objective = instance.objective
        assert solution is not None and objective is not None
        self.state = state
        self.method = method
        self.random = state.random
        self.objective = objective
        self.allowed = instance.allowed(range(objective.classes))
        # The sets of a packing are full in the capped instance, so they can only trade elements.
        self.coloring = PartialColoring(instance.capped(), solution)

        used = color_classes(solution)
        # Lists may have more colors than a solution may use. Unused ones only fill up to that
        # number, and the unweighed ones are the best for that.
        unused = [c for c in range(instance.palette or objective.classes) if c not in used]
        unused.sort(key=lambda c: c not in objective.unweighed)
        #: The colors of the solution's classes, of which some may be empty.
        self.colors = [*used, *unused][: objective.classes]
        #: ``values[c][x]`` is what x adds to the load of class c.
        self.values = {c: objective.row(c) for c in self.colors}
        #: The colors whose loads count.
        self.weighed = [c for c in self.colors if c not in objective.unweighed]
        if UNCOLORED in solution:
            self.colors.append(UNCOLORED)
            self.values[UNCOLORED] = [0] * instance.n
        self.members = {c: Bag() for c in self.colors}
        self.load = dict.fromkeys(self.colors, 0)
        for x, c in enumerate(solution):
            self.members[c].add(x)
            self.load[c] += self.values[c][x]

        #: The mean of the latest positive losses, times ``_SCALE``. Temperatures are shares of it.
        self.mean_loss = 0
        self.goal = 0
        self._set_goal()

    def _set_goal(self) -> None:
        """For balance, put the goal halfway between the proved bound and the next better value."""
        if self.objective.is_balance:
            self.goal = int((self.state.proof.bound + self.state.value - 1) // 2)

    def run(self, moves: int) -> Work:
        """Try so many moves while the temperature falls geometrically, and yield the steps of each."""
        settings = self.state.settings
        steps_per_move = _STEPS_PER_MOVE + self.state.instance.probe_steps()
        whole_fall = settings.coldest / settings.hottest
        for move in range(moves):
            partners = self._try_move(temperature=settings.hottest * whole_fall ** (move / moves))
            yield steps_per_move + _STEPS_PER_PARTNER * partners

    def _try_move(self, temperature: float) -> int:
        """Draw an element and a class, and make the best move of that kind that is accepted.

        Return how many partners were looked at.
        The moves are tried in the order of their losses, and each positive one that is seen enters
        ``mean_loss``. ``_partners`` has made sure of the class that is entered, so only the other
        is left to test.
        """
        a, b = self._random_classes()
        if not self.members[a].items:
            return 0
        x = self.random.choice(self.members[a].items)
        if self.allowed is not None and b not in self.allowed[x]:
            return 0
        most_loss = self._most_loss(temperature)
        options = [(self._loss(x, a, b, y), y) for y in self._partners(x, a, b)]
        for loss, y in sorted(options):
            if loss > 0:  # the mean goes part of the way to this loss, rounded up
                self.mean_loss += (loss * _SCALE - self.mean_loss) // _LOSSES_IN_MEAN + 1
            if loss > most_loss:
                break
            if y == _NO_PARTNER or self._can_replace(y, x):
                self._make_move(x, a, b, y)
                self._offer_if_best()
                break
        return len(options)

    def _most_loss(self, temperature: float) -> int:
        """Return a random loss up to which Metropolis' rule accepts a move.

        That is the mean loss times a random share. The share is made a whole number first, so that
        the product is exact however large the costs are.
        """
        share = tolerated_loss(temperature, luck=1 - self.random.random())
        scaled_share = int(share * _SCALE**2)
        return self.mean_loss * scaled_share // _SCALE**3

    def _random_classes(self) -> tuple[int, int]:
        """Return two different colors: of a class that an element is to leave, and of one to enter.

        The second is never ``UNCOLORED``. For balance, one of them is mostly above the goal.
        """
        random = self.random
        a, b = random.sample(self.colors, 2)
        if self.objective.is_balance and random.random() < _CHANCE_OF_HEAVY_CLASS:
            heavy_colors = [c for c in self.weighed if self.load[c] > self.goal]
            if heavy_colors:
                heavy = random.choice(heavy_colors)
                if heavy not in (a, b):
                    a, b = (heavy, b) if random.random() < 1 / 2 else (a, heavy)
        if b == UNCOLORED:
            return b, a
        return a, b

    def _partners(self, x: int, a: int, b: int) -> list[int]:
        """Return members of class ``b`` whose place ``x`` can take, coming from class ``a``.

        Such a member has to be the only neighbor of ``x`` there, and to lie on each circuit that it
        closes. If nothing is in its way, a sample is returned. ``_NO_PARTNER`` is then among it,
        unless the classes have to stay equal in size and would not. With an objective, the empty
        classes count in that too, so they stay equal just if ``a`` is larger than ``b``. ``b`` is
        never ``UNCOLORED``.
        """
        coloring = self.coloring
        partners = []  # this is empty for as long as nothing is in the way of x
        if coloring.neighbors:
            partners = [y for y in coloring.neighbors[x] if coloring.color[y] == b]
            if len(partners) > 1:
                return []
        for independent in coloring.sets[b]:
            if independent.fits(x):
                continue
            circuit = independent.circuit(x)
            # This also sees to a given size, which is one of the matroids of its color.
            partners = list(set(partners).intersection(circuit) if partners else circuit)
            if not partners:
                return []
        if partners:
            return partners
        members = self.members[b].items
        partners = self.random.sample(members, min(len(members), _PARTNER_SAMPLE))
        if not self.state.instance.equal or coloring.size[a] > coloring.size[b]:
            partners.append(_NO_PARTNER)
        return partners

    def _loss(self, x: int, a: int, b: int, y: int) -> int:
        """Return the loss if ``x`` goes from class ``a`` to class ``b``, and its partner ``y`` back."""
        change_of_a = -self.values[a][x]
        change_of_b = self.values[b][x]
        if y != _NO_PARTNER:
            change_of_a += self.values[a][y]
            change_of_b -= self.values[b][y]
        if self.objective.is_balance:
            return self._loss_of_balance(a, change_of_a) + self._loss_of_balance(b, change_of_b)
        return change_of_a + change_of_b

    def _loss_of_balance(self, c: int, change: int) -> int:
        """Return by how much the square of the excess of class ``c`` grows if its load changes so."""
        if c == UNCOLORED or c in self.objective.unweighed:
            return 0
        excess_before = max(0, self.load[c] - self.goal)
        excess_after = max(0, self.load[c] + change - self.goal)
        return excess_after**2 - excess_before**2

    def _can_replace(self, y: int, x: int) -> bool:
        """Return whether the class of ``x`` keeps all its constraints with ``y`` in its place."""
        coloring = self.coloring
        a = coloring.color[x]
        if a == UNCOLORED:
            return True
        if self.allowed is not None and a not in self.allowed[y]:
            return False
        if coloring.neighbors:
            for neighbor in coloring.neighbors[y]:
                if coloring.color[neighbor] == a and neighbor != x:
                    return False
        return all(independent.fits_without(y, x) for independent in coloring.sets[a])

    def _make_move(self, x: int, a: int, b: int, y: int) -> None:
        """Move ``x`` from class ``a`` to class ``b``, and its partner ``y`` back, if it has one.

        The move has to keep all constraints, as ``_partners`` and ``_can_replace`` make sure.
        """
        coloring = self.coloring
        self._note_transfer(x, a, b)
        if y == _NO_PARTNER:
            coloring.unassign(x)
            coloring.assign(x, b)
            return
        self._note_transfer(y, b, a)
        # This puts x in the place of y in class b, and leaves y uncolored. Class a is mended by hand.
        # There ``exchange(x, y)`` lets y take the place of x. The two classes keep their sizes, and
        # the elements that are left over have no independent sets.
        coloring.replace(y, x)
        coloring.color[y] = a
        if a != UNCOLORED:
            for independent in coloring.sets[a]:
                independent.exchange(x, y)

    def _note_transfer(self, x: int, old: int, new: int) -> None:
        """Bring ``members`` and ``load`` up to date as ``x`` goes from class ``old`` to class ``new``."""
        self.members[old].discard(x)
        self.members[new].add(x)
        self.load[old] -= self.values[old][x]
        self.load[new] += self.values[new][x]

    def _offer_if_best(self) -> None:
        """Offer the present solution if it is better than all before, and then set a lower goal."""
        loads = [self.load[c] for c in self.weighed]
        if self.objective.of_loads(loads) < self.state.value:
            self.state.offer(self.coloring.color, self.method)
            self._set_goal()
