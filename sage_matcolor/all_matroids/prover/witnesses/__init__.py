"""The questions, as a statement about all matroids needs them. ``../question.py`` has the interface.

``classes`` finds colorings and packings, with the further ``rules`` that sizes and matroids by color
set. ``cells`` finds arrangements. ``base`` has the given matroids, and the question without witnesses.
"""
