"""Time budgets, workers and the cache."""
