"""The tokens: the rule that made each, and the rules that lost to it."""

from collections.abc import Iterator

from parsedbg.lexer.patterns import Matcher
from parsedbg.lexer.scanner import Scanner
from parsedbg.screen.panes.pane import Pane, Row
from parsedbg.views.line import Line, Target

_DETAIL_ROWS = 3


class TokensPane(Pane):
    """The header explains the selected token."""

    name = "tokens"
    needs_run = True
    margin = 1

    def count(self) -> int:
        self.run.tokens.has(self.top + 2 * self.height)
        return len(self.run.tokens.terminals)

    def follow(self) -> int:
        return self.session.position

    def _matches(self, index: int) -> list[tuple[Matcher, int]]:
        tokens = self.run.tokens
        return tokens.matches(index) if isinstance(tokens, Scanner) else []

    def _rule(self, matcher: Matcher) -> Line:
        rule, source = matcher.rule, self.grammar.definition.lexicon.source
        line = Line(f"'{rule.pattern}'" if rule.literal else f"/{rule.pattern}/", "keyword")
        origin = "built in" if rule.implied else f"line {source.locate(rule.span.start)[0]}"
        return line.clipped(max(12, self.width // 2)).add(f" ({origin})", "dim")

    def header(self) -> list[Line]:
        lines = []
        matches = self._matches(self.row)
        for place, (matcher, length) in enumerate(matches):
            winner, longest = matches[0]
            name = Line(matcher.rule.terminal or "skip", "terminal")
            if not place:
                lines.append(Line("won  ", "good").extend(name, " ", self._rule(matcher)))
                continue
            cause = (
                "a literal wins a tie" if winner.rule.literal > matcher.rule.literal else "later"
            )
            cause = f"shorter, {length} of {longest}" if length < longest else cause
            if self.row in self.run.tokens.passed_over and length >= longest:
                cause = "does not fit here"
            lines.append(Line("lost ", "warning").extend(name, f" {cause}: ", self._rule(matcher)))
        if lines[_DETAIL_ROWS:]:
            others = ", ".join(
                each.rule.terminal or "skip" for each, _ in matches[_DETAIL_ROWS - 1 :]
            )
            lines[_DETAIL_ROWS - 1 :] = [Line("lost ", "warning").add(others, "terminal")]
        return [*lines, Line("no rule matched" * (not lines), "dim"), Line(), Line()][:_DETAIL_ROWS]

    def rows(self, first: int) -> Iterator[Row]:
        tokens, index = self.run.tokens, first
        while tokens.has(index):
            line = Line("{}:{}".format(*tokens.source.locate(tokens.span(index).start)), "dim")
            line.pad(7).extend(" ", self.view.token(index)).pad(20).extend(" ")
            line.add(tokens.text(index)[: self.width + self.left], "strong")
            yield Row(line.aimed_at(None), Target("token", index), index == self.session.position)
            index += 1
