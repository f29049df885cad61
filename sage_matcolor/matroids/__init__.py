"""The subclasses of Sage's ``Matroid`` that Sage lacks."""
