"""Rewrites a grammar into another with the same sentences."""
