"""A debugger for LL and LR parsers."""
