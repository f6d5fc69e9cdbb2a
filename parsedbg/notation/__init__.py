"""Reads grammar files, and writes grammars back."""
