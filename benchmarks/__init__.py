"""The tables of the manual's page on benchmarks. Run them with ``make bench``."""

import sage_matcolor  # noqa: F401 (it starts Sage, which the modules below import from)
