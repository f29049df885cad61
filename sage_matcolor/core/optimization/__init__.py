"""The stages that look for the cheapest or the most even solution, and prove a bound on it."""
