"""Random EBNF grammars, with their languages worked out from the expressions themselves."""

import random

from parsedbg.grammar.expressions import Choice, Reference, Sequence


def random_ebnf(seed, names="SAB"):
    """Its symbols may be useless, and its start symbol may derive nothing."""
    rng = random.Random(seed)
    names = names[: rng.randint(1, len(names))]

    def part(depth):
        if depth and rng.random() < 0.25:
            return f"({choice(depth - 1, 2)})" + rng.choice(["", "", "?", "*", "+"])
        return rng.choice([*names, *["'a'", "'b'", "'c'"] * 2]) + rng.choice([*[""] * 9, *"?*+"])

    def choice(depth, most):
        sides = [[part(depth) for _ in range(rng.choice([0, 1, 1, 2, 2, 3]))] for _ in range(most)]
        return " | ".join(" ".join(side) or "ε" for side in sides[: rng.randint(1, most)])

    return "%notation ebnf\n%start S\n" + "".join(f"{name} -> {choice(2, 3)}\n" for name in names)


def language(definition, longest):
    """Every sentence of at most `longest` terminals, as tuples of names."""
    found = {each.lhs: set() for each in definition.alternatives}

    def join(left, right):
        return {x + y for x in left for y in right if len(x) + len(y) <= longest}

    def strings(node):
        if isinstance(node, Reference):
            return found.get(node.name, {(node.name,)})
        if isinstance(node, Choice):
            return set().union(*map(strings, node.alternatives))
        if isinstance(node, Sequence):
            result = {()}
            for part in node.parts:
                result = join(result, strings(part))
            return result
        result = body = strings(node.body)
        while node.operator != "?" and not join(result, body) <= result:
            result = result | join(result, body)
        return result if node.operator == "+" else result | {()}

    while True:
        size = sum(map(len, found.values()))
        for each in reversed(definition.alternatives):
            found[each.lhs] |= strings(each.body)
        if size == sum(map(len, found.values())):
            return found[definition.start]
