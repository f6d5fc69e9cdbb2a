"""Shared by the tests: short ways to drive the product, and independent oracles."""
