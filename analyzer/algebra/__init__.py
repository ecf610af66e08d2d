"""Polynomial systems, signs and intervals. Knows nothing of dynamics."""
