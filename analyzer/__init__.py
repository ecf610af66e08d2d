"""A proof-checker for the mathematics of population-model papers."""
