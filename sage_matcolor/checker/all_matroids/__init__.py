"""The checker of proofs about all matroids of a size. ``folder.py`` is the way in."""
