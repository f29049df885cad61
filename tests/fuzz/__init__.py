"""Random inputs, each checked against something independent.

The tests run the first seeds of each. For a long run, start one as ``python -m fuzz.NAME`` in ``tests``.
"""
