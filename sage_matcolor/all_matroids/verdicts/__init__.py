"""What a user gets back: a verdict, in words and in pictures.

- ``verdict`` and ``case_analysis`` have the two public classes.
- ``hypotheses`` tests the matroids that the prover has found.
- ``wording``, ``condition_words`` and ``flat_presentation`` put a statement into words.
- ``instance_arguments`` and ``counterexample_picture`` hand out and draw a counterexample.
"""
