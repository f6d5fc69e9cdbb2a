"""Reasons: why a table, a conflict or a step is as it is."""
