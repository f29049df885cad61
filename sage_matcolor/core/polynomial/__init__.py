"""The algorithms that come with a polynomial guarantee.

The paper's algorithm is in ``augmenting.py``, whose docstring says where each of the paper's
definitions, lemmas and theorems is. ``theory.py`` decides which theorem serves an instance, and
``edmonds.py`` has the algorithm for one matroid, on which most other modules build.
"""
