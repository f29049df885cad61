"""The checker of a proof about one instance."""
