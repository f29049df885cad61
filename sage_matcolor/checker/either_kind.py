"""The way in for the command "sage-matcolor check", which takes both kinds of folder.

No exported folder has this file. Each has the checker of its own kind alone.
"""

from pathlib import Path

from .all_matroids import folder as verdicts
from .basics import Invalid
from .files import STATEMENT, reading, statement_in
from .one_instance import folder as instances
from .one_instance.statement import FORMAT


def main(folder: Path, prints_whole: bool) -> int:
    """Check the proof with the checker that its statement asks for, and return the exit status."""
    try:
        with reading(STATEMENT):
            is_about_instance = statement_in(folder)["format"] == FORMAT
    except Invalid:  # the other checker will say what is wrong with the file
        is_about_instance = False
    if is_about_instance:
        return instances.main(folder, prints_whole)
    return verdicts.main(folder, prints_whole)
