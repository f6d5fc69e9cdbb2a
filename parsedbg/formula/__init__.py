"""A small expression language of our own, for conditions and watches. It is never executed."""
