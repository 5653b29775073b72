"""A graph spread over several machines: which node runs where, and who may say what."""
