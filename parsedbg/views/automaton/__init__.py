"""An LR automaton as a picture made of characters."""
