"""What each step of a construction says and shows."""
