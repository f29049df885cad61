"""A rational matrix is read modulo a prime. No bound may rest on a dependence that only the prime makes."""

import numpy as np

from sage_matcolor.core.basics.monitor import Monitor
from sage_matcolor.core.basics.options import Options
from sage_matcolor.core.model.instance import Instance
from sage_matcolor.core.oracles import modular
from sage_matcolor.core.oracles.views import restriction
from sage_matcolor.core.solve import solve


def test_a_restriction_does_not_look_denser_than_it_is():
    independent = np.array([[1, 0, 0], [1, modular.FIRST_PRIME, 0], [0, 0, 1]])
    first_two = restriction(modular.Rational(independent, len), [0, 1])
    state = solve(Instance(2, [first_two]), Options(None, "auto", None, 0), Monitor())
    assert state.value == state.proof.bound == 1
