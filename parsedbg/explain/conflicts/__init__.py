"""The conflict inspector: groups, examples, causes and verified fixes. `inspector` is the door."""
