"""The matroids of the core, each with an independent set that can change. Start with ``base.py``."""
