"""From the arguments that a user typed to a ``Problem``."""
