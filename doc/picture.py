"""``make picture``: draw the pictures in the README."""

from pathlib import Path

from sage_matcolor import color, coloring_steps, examples

FOLDER = Path(__file__).parent

coloring = color(*examples.rainbow_spanning_trees(4))
coloring.plot("forests").save(str(FOLDER / "rainbow-trees.png"))

*_, step = coloring_steps(*examples.long_path(4))
step.plot().save(str(FOLDER / "step.png"))
