"""Verdicts on a paper's claims, and the diagnosis of its errors."""
