"""The panes. Each class here with a `name` is found by `screen.catalogue`."""
