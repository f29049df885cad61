"""Deciding a statement for all matroids of a size at once. Sets of elements are bit sets."""
