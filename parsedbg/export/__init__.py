"""Turns a recording into a file for slides, the web or a handout."""
