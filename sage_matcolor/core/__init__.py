"""The algorithms, on elements 0..n-1. Nothing here imports Sage or the layers above."""
