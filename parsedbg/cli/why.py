"""`parsedbg why`."""

import re
from typing import Any

import click

from parsedbg.cli import options, output
from parsedbg.explain.reasons.facts import Explanation, Link, Unanswerable
from parsedbg.explain.reasons.search import Reasoner
from parsedbg.session.registry import CommandError, first_word
from parsedbg.tables.methods import LL1
from parsedbg.tables.table import Table
from parsedbg.views.reasons.chains import ChainView, line_cited
from parsedbg.views.reasons.questions import question_text, read_question
from parsedbg.views.reasons.wording import Wording


# A question has words such as `->` and `-=`, which are not options.
@click.command(
    short_help="The reasons for a set's member, an item or a cell.",
    context_settings={"ignore_unknown_options": True},
)
@options.grammar_argument
@click.argument("question", nargs=-1, required=True)
@options.parser_option()
@options.format_option()
@options.reading_options
def why(question: tuple[str, ...], format_: str, **given: Any) -> None:
    """Print the shortest chain of reasons from a fact down to lines of GRAMMAR, or say why the
    fact does not hold. QUESTION is one of:

    \b
      nullable A
      first E id
      follow T +
      cell 9 '*'                      a state, or for LL a nonterminal, and a column
      item 6 'E -> E + . T'           a state and an item
      lookahead 9 'E -> E + T .' ')'  a state, an item and a terminal
    """
    setup, text = options.read_setup(given), " ".join(question)
    tables = options.read_tables(setup)
    on_sets = first_word(text)[0].lower() in ("nullable", "first", "follow")
    in_ll_table = not setup.method and re.match(r"(?i)cell [^0-9\s]", text)
    if on_sets:
        # The sets depend only on the expansion, so take the table that is cheapest to build.
        with output.showing_progress() as progress:
            grammar = tables.analysis_for(options.method_for_rules(setup), progress).grammar
            table = tables.in_expansion(LL1, grammar.expansion, progress)
        options.report_expansion(tables, grammar)
    else:
        table = tables.get(LL1) if in_ll_table else options.chosen_table(setup, tables)
    try:
        with output.showing_progress() as progress:
            explanation = Reasoner(table, progress).explain(read_question(text, table))
    except (CommandError, Unanswerable) as error:
        raise click.UsageError(str(error)) from None
    if format_ == "json":
        output.write_json(_described(explanation, table))
    else:
        output.write(line for line, _ in ChainView(table, explanation, output.width()).rows())


def _described(explanation: Explanation, table: Table) -> object:
    wording = Wording(table)

    def described(link: Link) -> object:
        return {
            "fact": question_text(link.fact, table),
            "conclusion": wording.conclusion(link).plain,
            "because": wording.reason(link).plain,
            "rule": link.cause.name.lower().replace("_", "-"),
            "denies": link.cause.denies,
            "production": link.production if link.production >= 0 else None,
            "line": line_cited(link, table),
            "premise": link.premise and question_text(link.premise, table),
            "nullable": [table.grammar.names[symbol] for symbol in link.vanishing],
        }

    return {
        "fact": question_text(explanation.fact, table),
        "holds": explanation.holds,
        "chains": [[described(link) for link in chain] for chain in explanation.chains],
    }
