"""Turns text into tokens with positions."""
