"""The debugger's screen without a terminal: panes, layout, keys, and the frame they make.

The Textual application, scripts, tests and exports all drive this one `Screen`.
"""
