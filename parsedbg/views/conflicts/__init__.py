"""The conflict inspector's findings as styled lines, Markdown and JSON."""
