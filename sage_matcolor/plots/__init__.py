"""Pictures, as Sage ``Graphics``. This package is loaded only when one is asked for."""
