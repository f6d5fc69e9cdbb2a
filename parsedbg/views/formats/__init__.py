"""Grids, trees and automata in the formats of other tools: Markdown, LaTeX, CSV and DOT.

Each writer yields the lines of its file. All text comes from a `Line`, so it has no control
characters, and only the format's own signs are left to escape.
"""
