"""Flex and grmtools lexers."""
