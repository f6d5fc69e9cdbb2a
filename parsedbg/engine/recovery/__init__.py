"""Error recovery: each strategy proposes attempts, and the one taken is played as steps."""
