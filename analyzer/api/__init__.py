"""The library's surface: load, derive, check, simulate, plot and report."""
