"""Statements about all matroids of a size: how they are written, decided and exported."""
