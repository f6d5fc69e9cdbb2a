"""The LR family: one kind of table over differently built automata."""
