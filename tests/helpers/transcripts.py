"""Running ``sage:`` transcripts. Sage's own doctester does not work in a modular Sage."""

import doctest
import re
import sys
from pathlib import Path

from helpers.session import NAMES

# isort: split
from sage.repl.preparse import preparse


class Checker(doctest.OutputChecker):
    def check_output(self, want, got, optionflags):
        """As in Sage, an exception may be written without its module."""
        return super().check_output(want, re.sub(r"^sage_matcolor[\w.]*\.", "", got), optionflags)


def run(text, name, names=None):
    """The number of examples, and a report of those that failed."""
    text = re.sub(r"(?m)^(\s*)sage: ", r"\1>>> ", text.replace("```", ""))
    text = re.sub(r"(?m)^(\s*)\.\.\.\.: ", r"\1... ", text)
    if names is None:
        names = dict(NAMES)
        exec("from sage_matcolor import *", names)
    test = doctest.DocTestParser().get_doctest(text, names, name, None, 0)
    for example in test.examples:
        if "# random" in example.source:  # as in Sage, any output will do
            example.want = "..."
        example.source = preparse(example.source) + "\n"
    report = []
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    doctest.DocTestRunner(Checker(), False, flags).run(test, out=report.append)
    return len(test.examples), "".join(report)


if __name__ == "__main__":
    started = {}  # as by the command sage-matcolor
    exec("from sage_matcolor.session import *", started)
    count, failures = run(Path(sys.argv[1]).read_text(encoding="utf-8"), sys.argv[1], started)
    print(failures or f"{count} lines of the example ran as shown")
    sys.exit(bool(failures) or not count)
