"""From the bytes of a model file to its data, gathering every fault on the way."""
