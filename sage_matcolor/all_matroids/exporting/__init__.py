"""Writing a verdict into a folder that anybody can check without Sage.

- ``export`` writes the folder, and runs the checker on it.
- ``no_answer`` finds out how the checker can see quickly that a counterexample is one.
- ``modules`` lists the files of the checker that are copied into the folder.
"""
