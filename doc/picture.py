"""``make picture``: draw the picture in the README."""

from pathlib import Path

from sage_matcolor import color, examples

coloring = color(*examples.rainbow_spanning_trees(4))
coloring.plot("forests").save(str(Path(__file__).with_name("rainbow-trees.png")))
