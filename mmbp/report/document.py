"""From records to what `mmbp report` prints."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from mmbp.report.finder import InstanceFinder
from mmbp.report.naming import problem_labels
from mmbp.report.results import Results, by_problem
from mmbp.report.resumed import with_marks
from mmbp.report.setup import Setup, describe
from mmbp.report.table import Table
from mmbp.report.tables.best import best_table
from mmbp.report.tables.numbered import numbered_tables
from mmbp.report.tables.runs import runs_table
from mmbp.report.tables.summary import summary_table
from mmbp.report.writers import latex, markdown, page, spreadsheet, text
from mmbp.runner.record import Record

WRITERS: dict[str, Callable[[Sequence[Table], Setup], str]] = {
    "text": text.write,
    "markdown": markdown.write,
    "latex": latex.write,
    "csv": spreadsheet.write,
}


def render(
    records: Iterable[Record],
    *,
    tables: Sequence[str] = (),
    format: str = "text",
    times: bool = True,
    bounds: bool = False,
    paper: bool = False,
    finder: InstanceFinder | None = None,
    warn: Callable[[str], None] = lambda warning: None,
) -> str:
    """A report on at least one record, problem by problem. The same records, in any order, give the same text.

    Args:
        tables: Any of "1" to "6", "summary", "best" and "runs". By default, those of the six that have rows.
        format: "html" or a key of `WRITERS`. HTML adds the bounds, the plots and by default the summary.
        times: Whether to show what depends on the machine.
        bounds: Whether Tables 4-6 show the best bound and the gap.
        paper: Whether to add the comparison with the paper.
        finder: Where the table "best" gets its instances.
        warn: Gets each warning, which every format but CSV also holds.
    """
    problems = by_problem(records)
    labels = problem_labels([results.problem for results in problems])
    setup = describe(problems, times=times)
    for warning in setup.warnings:
        warn(warning)
    is_page = format == "html"

    def tables_of(results: Results) -> list[Table]:
        numbered = numbered_tables(results, times=times, bounds=bounds or is_page)
        default = ["summary"] * is_page + [table.key for table in numbered if table.blocks]
        chosen = [_table(key, results, numbered, times, finder) for key in dict.fromkeys(tables or default)]
        # SciPy and Matplotlib take a second each to import, so only the reports that need them pay.
        if paper:
            from mmbp.report.tables.paper import paper_tables

            chosen += paper_tables(results, times=times)
        if format != "csv":  # whose numbers must stay numbers
            chosen = list(map(with_marks, chosen))
        return [replace(table, problem=labels[results.problem]) for table in chosen]

    def chapter(results: Results) -> page.Chapter:
        from mmbp.report.plots.gallery import inline_plots

        label = labels[results.problem]
        return page.Chapter(label, tables_of(results), inline_plots(results, label, times=times))

    if is_page:
        return page.write(list(map(chapter, problems)), setup)
    return WRITERS[format]([table for results in problems for table in tables_of(results)], setup)


def _table(key: str, results: Results, numbered: list[Table], times: bool, finder: InstanceFinder | None) -> Table:
    match key:
        case "summary":
            return summary_table(results, times=times)
        case "runs":
            return runs_table(results, times=times)
        case "best":
            return best_table(results, finder or InstanceFinder())
    table = numbered[int(key) - 1]
    return table if table.blocks else replace(table, notes=["No cell falls in this table."])
