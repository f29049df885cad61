"""The questions, as a statement about all matroids needs them: see ``universal/question.py``."""
