"""The default budget of a task, apart from the rest so that `--help` imports nothing more."""

SECONDS = 20.0
# Memory is sampled, so a worker overshoots a little; this keeps it under 1 GB.
MEGABYTES = 900
