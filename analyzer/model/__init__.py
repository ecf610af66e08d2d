"""The model file, the expression grammar and the importers."""
