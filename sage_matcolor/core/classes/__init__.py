"""Listing the sets that could be one class, and choosing disjoint ones from such a list.

A class is a bit set of its elements here. Exact covers, bounds from large classes, balance and
counting all build on these modules.
"""
