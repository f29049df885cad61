"""What a user writes a statement with: the unknowns, and conditions on them."""
