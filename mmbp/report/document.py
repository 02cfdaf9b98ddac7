"""From records to what `mmbp report` prints."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from mmbp.report.finder import InstanceFinder
from mmbp.report.results import Results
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
    """A report on at least one record. The same records, in any order, give the same text.

    Args:
        tables: Any of "1" to "6", "summary", "best" and "runs". By default, those of the six that have rows.
        format: "html" or a key of `WRITERS`. HTML adds the bounds, the plots and by default the summary.
        times: Whether to show what depends on the machine.
        bounds: Whether Tables 4-6 show the best bound and the gap.
        paper: Whether to add the comparison with the paper.
        finder: Where the table "best" gets its instances.
        warn: Gets each warning, which every format but CSV also holds.
    """
    results = Results(records)
    setup = describe(results, times=times)
    for warning in setup.warnings:
        warn(warning)
    is_page = format == "html"
    numbered = {table.key: table for table in numbered_tables(results, times=times, bounds=bounds or is_page)}

    def build(key: str) -> Table:
        match key:
            case "summary":
                return summary_table(results, times=times)
            case "runs":
                return runs_table(results, times=times)
            case "best":
                return best_table(results, finder or InstanceFinder())
        table = numbered[key]
        return table if table.blocks else replace(table, notes=["No cell falls in this table."])

    default = ["summary"] * is_page + [key for key, table in numbered.items() if table.blocks]
    chosen = [build(key) for key in dict.fromkeys(tables or default)]
    # SciPy and Matplotlib take a second each to import, so only the reports that need them pay.
    if paper:
        from mmbp.report.tables.paper import paper_tables

        chosen += paper_tables(results, times=times)
    if is_page:
        from mmbp.report.plots.gallery import inline_plots

        return page.write(chosen, setup, inline_plots(results, times=times))
    return WRITERS[format](chosen, setup)
