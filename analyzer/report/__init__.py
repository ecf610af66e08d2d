"""Results, as one document model, written as LaTeX and PDF."""
