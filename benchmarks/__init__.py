"""The benchmarks. Run ``python -m benchmarks --help`` for the commands.

``instances`` builds the inputs, ``peers`` holds the methods that we compare ours with, and ``tables``
makes the tables of the manual from both. Each table also lists our calls alone, as *cases*.
``ablation`` runs those without some stage, and ``compare`` runs them on two versions of the package.
"""

import sage_matcolor  # noqa: F401 (it starts Sage, which the modules below import from)
