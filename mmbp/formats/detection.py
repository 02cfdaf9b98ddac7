"""Which format a file has: the one that it declares, or else the reading that stands."""

import re
from importlib import import_module

from mmbp.formats import konect, matrix_market, size_line
from mmbp.formats.listing import Listing
from mmbp.formats.readings import Evidence, Reading, settle
from mmbp.formats.tables import adjacency_list, cytoscape, edges, matrix_evidence, sif
from mmbp.formats.tables.cells import Sheet, open_sheet
from mmbp.formats.text.source import Source
from mmbp.problem.errors import InputError

ENDINGS = {
    **dict.fromkeys((".txt", ".dat", ".gr", ".xlsx", ".xlsm", ".konect")),
    **dict.fromkeys((".graphml", ".gexf", ".gml", ".json", ".net", ".paj")),  # these show in their content
    **dict.fromkeys((".mmbp", ".rud", ".rudy", ".gset", ".mc"), "native"),
    **dict.fromkeys((".csv", ".tsv", ".tab", ".edgelist", ".edges", ".el", ".wel"), "csv"),
    **dict.fromkeys((".graph", ".mgraph", ".metis"), "metis"),
    **dict.fromkeys((".col", ".clq", ".dimacs"), "dimacs"),
    **dict.fromkeys((".mtx", ".mm"), "mtx"),
    ".sif": "sif",
    ".adjlist": "adjlist",
}

# Each module has a function `parse`, and is imported when a file needs it.
_MODULES = {
    "native": "native",
    "edgelist": "tables.edges",
    "matrix": "tables.matrix",
    "adjlist": "tables.adjacency_list",
    "sif": "tables.sif",
    "cytoscape": "tables.cytoscape",
    "metis": "metis",
    "dimacs": "dimacs",
    "mtx": "matrix_market",
    "konect": "konect",
    "pajek": "pajek",
    "graphml": "documents.graphml",
    "gexf": "documents.gexf",
    "gml": "documents.gml",
    "json": "documents.node_link",
}
_XML = r"(?:<[?!].*?)?"
_OPENINGS = {
    "dimacs": re.compile(r"p\s+(edges?|col|clq|sp|max|cut|maxcut|mc|graph|tw|td|cep)\b"),
    "graphml": re.compile(_XML + r"<(\w+:)?graphml\b", re.DOTALL),
    "gexf": re.compile(_XML + r"<(\w+:)?gexf\b", re.DOTALL),
    "json": re.compile(r'[\[{]\s*([\[{"]|[\]}]?$)'),
    "gml": re.compile(r'((Creator|Version)\s+("[^"]*"|[\d.]+)\s+)*graph\s*\['),
    "pajek": re.compile(r"\*(vertices|network)\b", re.IGNORECASE),
}
_QUBO = "a QUBO, whose terms are not the edges of a graph to cut"
_FOREIGN_OPENINGS = {
    _QUBO: re.compile(r"p\s+qubo\b"),
    "a formula of logic, not a graph": re.compile(r"p\s+w?cnf\b"),
    "XML, but neither GraphML nor GEXF": re.compile(r"<(\?xml|!doctype|html)", re.IGNORECASE),
    "DOT, which is not supported: save the edges as CSV": re.compile(r"(strict\s+)?(di)?graph\b[^,;\t\n]*\n?\{"),
    "UCINET DL, which is not supported: save the edges as CSV": re.compile(r"dl[\s,]+n\s*=", re.IGNORECASE),
}
_OPENING_LINES = 100


def parse(source: Source, ending: str) -> Listing:
    stated = source.options.input_format
    if stated in ("csv", "tsv"):
        return settle(source, _table_readings(source))
    if stated or (declared := _declared_format(source, ending)):
        return _parse_stated(source.given(source.note, input_format=stated or declared))
    sized = size_line.readings(source, ENDINGS.get(ending))
    if any(reading.evidence == Evidence.CERTAIN for reading in [*sized.before_edges, *sized.after_edges]):
        return settle(source, [*sized.before_edges, *sized.after_edges])
    return settle(source, _table_readings(source, sized))


def _parse_stated(source: Source) -> Listing:
    listing: Listing = import_module(f"mmbp.formats.{_MODULES[str(source.options.input_format)]}").parse(source)
    return listing


def _declared_format(source: Source, ending: str) -> str | None:
    """The format that a banner, a first keyword or an ending that has one meaning names."""
    named = ENDINGS.get(ending)
    banner = next(line for line in source.lines if line.strip())
    if matrix_market.BANNER.match(banner):
        return "mtx"
    if konect.BANNER.match(banner):
        return "konect"
    texts = source.content.texts
    opening = "\n".join(text[:10_000] for text in texts[:_OPENING_LINES])
    # DIMACS and its relatives open with any number of comments `c ...`.
    problem_line = next((text for text in texts if text[0] != "c"), "")
    for name, pattern in _OPENINGS.items():
        if pattern.match(problem_line if name == "dimacs" else opening):
            return name
    for kind, pattern in _FOREIGN_OPENINGS.items():
        if pattern.match(opening) or pattern.match(problem_line):
            raise InputError(f"the file is {kind}")
    if ending == ".qubo":
        raise InputError(f"the file is {_QUBO}")
    if named == "dimacs":
        return named if texts and not size_line.counts_of(source) else None
    return named if named in ("mtx", "sif", "adjlist") else None


def _table_readings(source: Source, sized: size_line.Readings = size_line.NO_READINGS) -> list[Reading]:
    """The customary reading of a table is an edge a row. It ties with a rival that is as likely."""
    meaning = "every row is an edge"
    edge_list = Reading(meaning, Evidence.LIKELY, {"input_format": "edgelist"}, edges.parse)
    rivals = [] if source.options.ends else _rivals_of_edges(open_sheet(source))
    surer = [reading for reading in rivals if reading.evidence > Evidence.LIKELY]
    chooses_columns = source.options.weights not in (None, "none")  # which only a list of edges has
    doubtful = [] if chooses_columns else [reading for reading in rivals if reading.evidence <= Evidence.LIKELY]
    return [*surer, *sized.before_edges, edge_list, *sized.after_edges, *doubtful]


def _rivals_of_edges(sheet: Sheet) -> list[Reading]:
    return [module.reading(sheet) for module in (cytoscape, sif, adjacency_list, matrix_evidence)]
