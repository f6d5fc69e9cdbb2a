"""Turns grammars, tables and runs into styled lines, for the screen and for print."""
