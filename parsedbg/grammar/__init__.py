"""Symbols, productions, regular right sides, source positions and diagnostics."""
