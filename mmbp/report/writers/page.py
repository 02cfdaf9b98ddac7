"""One HTML page that loads nothing and runs no script."""

from collections.abc import Sequence
from importlib.resources import files

from mmbp.display.escape import for_html
from mmbp.report.setup import Setup
from mmbp.report.table import DASH, Column, Table, spans

_TITLE = "Multidimensional maximum bisection: results"


def write(tables: Sequence[Table], setup: Setup, figures: Sequence[tuple[str, str]] = ()) -> str:
    """`figures` are pairs of an SVG element and its caption. They follow the summary, or lead without one."""
    sections = [(table.key, table.title, _table(table)) for table in tables]
    if figures:
        plots = "".join(f"<figure>{svg}<figcaption>{for_html(text)}</figcaption></figure>" for svg, text in figures)
        sections.insert(tables[0].key == "summary", ("plots", "Plots", f'<div class="plots">{plots}</div>'))
    links = (f'<a href="#section-{key}">{for_html(_link_text(key))}</a>' for key, _, _ in sections)
    facts = (f"<dt>{name.capitalize()}</dt><dd>{for_html(fact)}</dd>" for name, fact in setup.facts.items())
    lines = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{_TITLE}</title>",
        f"<style>\n{files(__package__).joinpath('page.css').read_text(encoding='utf-8')}</style>",
        f"</head>\n<body>\n<h1>{_TITLE}</h1>",
        f"<nav>{' '.join(links)}</nav>",
        f"<dl>{''.join(facts)}</dl>",
        *(f'<p class="warning">Warning: {for_html(warning)}</p>' for warning in setup.warnings),
        *(f'<h2 id="section-{key}">{for_html(title)}</h2>\n{body}' for key, title, body in sections),
        "</body>\n</html>\n",
    ]
    return "\n".join(lines)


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
