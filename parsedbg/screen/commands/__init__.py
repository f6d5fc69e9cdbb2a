"""The commands that act on a screen. Each `Group` here is found by `screen.catalogue`."""
