"""Parse tables for the LL and LR families, with their conflicts as data."""
