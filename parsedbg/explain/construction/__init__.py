"""The making of the sets and the table, a step at a time, as it is done by hand."""
