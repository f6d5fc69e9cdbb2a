"""The input as evidence on what a grammar file leaves open."""
