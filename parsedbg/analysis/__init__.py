"""What follows from a grammar alone: useless symbols, nullable, FIRST and FOLLOW."""
