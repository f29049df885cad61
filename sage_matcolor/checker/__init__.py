"""The checkers of exported proofs, on the standard library alone.

``one_instance`` and ``all_matroids`` each check one kind of proof, and share the modules of this folder.
"""
