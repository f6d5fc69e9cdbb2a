"""Writes a stand-alone recursive-descent parser in Python."""
