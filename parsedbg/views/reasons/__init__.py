"""Questions of why, and their answers, in words."""
