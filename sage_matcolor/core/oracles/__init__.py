"""One incremental independent set for each kind of matroid."""
