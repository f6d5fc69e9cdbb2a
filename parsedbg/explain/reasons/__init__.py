"""Why a set has a member, a state an item, or a cell an entry; or why not."""
