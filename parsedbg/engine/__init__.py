"""The timeline of a run, and the machines that fill it."""
