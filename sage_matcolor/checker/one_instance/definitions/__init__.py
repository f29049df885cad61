"""Matroids by their definitions, from which the checker computes ranks. Start with reading.py."""
