"""The debugger without a screen: cursor, breakpoints and commands."""
