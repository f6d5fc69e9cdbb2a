"""Removes useless symbols, the unproductive first: losing them can cut others off."""

from parsedbg.analysis.transform.rules import Rules


def remove_useless(rules: Rules) -> None:
    remove_unproductive(rules)
    rules.note("removed as unreachable: {}", rules.keep_only(rules.reachable([rules.start])))


def remove_unproductive(rules: Rules) -> None:
    rules.note("removed as unproductive: {}", rules.keep_only(rules.productive()))
