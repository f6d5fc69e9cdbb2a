"""Token rules for the terminals of a grammar, declared or not."""
