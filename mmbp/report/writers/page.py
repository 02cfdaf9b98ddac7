"""One HTML page that loads nothing and runs no script."""

from collections.abc import Sequence
from importlib.resources import files
from itertools import chain, starmap
from typing import NamedTuple

from mmbp.display.escape import for_html
from mmbp.report.naming import name_for
from mmbp.report.setup import Setup
from mmbp.report.table import DASH, Column, Table, spans

_BISECTION_TITLE = "Multidimensional maximum bisection: results"
_GENERAL_TITLE = "Multidimensional bisection and related problems: results"
_LONG_PROBLEM_STYLE = "h2, nav { overflow-wrap: anywhere; }\n"  # a list of sizes has no space to break at


class Chapter(NamedTuple):
    """What the page shows of one problem. `figures` are pairs of an SVG element and its caption."""

    problem: str
    tables: Sequence[Table]
    figures: Sequence[tuple[str, str]]


class _Section(NamedTuple):
    anchor: str
    link_text: str
    heading: str
    body: str


def write(chapters: Sequence[Chapter], setup: Setup) -> str:
    title, style = _BISECTION_TITLE, files(__package__).joinpath("page.css").read_text(encoding="utf-8")
    if chapters[0].problem:
        title, style = _GENERAL_TITLE, style + _LONG_PROBLEM_STYLE
    sections = {chapter.problem: _sections(chapter) for chapter in chapters}
    facts = (f"<dt>{name.capitalize()}</dt><dd>{for_html(fact)}</dd>" for name, fact in setup.facts.items())
    lines = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{title}</title>",
        f"<style>\n{style}</style>",
        f"</head>\n<body>\n<h1>{title}</h1>",
        *starmap(_links, sections.items()),
        f"<dl>{''.join(facts)}</dl>",
        *(f'<p class="warning">Warning: {for_html(warning)}</p>' for warning in setup.warnings),
        *(f'<h2 id="{one.anchor}">{for_html(one.heading)}</h2>\n{one.body}' for one in chain(*sections.values())),
        "</body>\n</html>\n",
    ]
    return "\n".join(lines)


def _sections(chapter: Chapter) -> list[_Section]:
    """The plots follow the summary, or lead without one."""
    problem, tables, figures = chapter

    def section(key: str, heading: str, body: str) -> _Section:
        return _Section(f"section-{name_for(key, problem)}", _link_text(key), heading, body)

    sections = [section(table.key, table.heading, _table(table)) for table in tables]
    plots = "".join(f"<figure>{svg}<figcaption>{for_html(text)}</figcaption></figure>" for svg, text in figures)
    heading = f"Plots ({problem})" if problem else "Plots"
    sections.insert(tables[0].key == "summary", section("plots", heading, f'<div class="plots">{plots}</div>'))
    return sections


def _links(problem: str, sections: list[_Section]) -> str:
    links = [f'<a href="#{section.anchor}">{for_html(section.link_text)}</a>' for section in sections]
    lead = f"<b>{for_html(problem)}</b> " if problem else ""
    return f"<nav>{lead}{' '.join(links)}</nav>"


def _link_text(key: str) -> str:
    return f"Table {key}" if key.isdigit() else key.replace("_", " ").capitalize()


def _table(table: Table) -> str:
    notes = [f"<p>{for_html(note)}</p>" for note in table.notes]
    if not table.blocks:
        return "\n".join(notes)
    upper = "".join(
        f'<th colspan="{count}" scope="colgroup">{for_html(group)}</th>' if group else "<td></td>" * count
        for group, count in spans(table.columns)
    )
    header = _row("th", table.columns, [column.heading for column in table.columns])
    lines = [
        '<div class="scroll" tabindex="0"><table>',
        f"<thead>{upper and f'<tr>{upper}</tr>'}{header}</thead>",
    ]
    for block in table.blocks:
        lines += ["<tbody>", *(_row("td", table.columns, row) for row in block), "</tbody>"]
    return "\n".join([*lines, "</table></div>", *notes])


def _row(tag: str, columns: Sequence[Column], entries: Sequence[str | None]) -> str:
    starts = (f'<{tag} class="text">' if column.is_text else f"<{tag}>" for column in columns)
    cells = (f"{start}{for_html(entry or DASH)}</{tag}>" for start, entry in zip(starts, entries, strict=True))
    return f"<tr>{''.join(cells)}</tr>"
