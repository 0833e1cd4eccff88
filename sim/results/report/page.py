"""A jinja2 template and its plotly figures, as one HTML file that needs no network."""

import html
import json
from collections.abc import Mapping
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from sim.results.tables.atomic import write_atomically

Figure = dict[str, Any]  # {"data": [...], "layout": {...}}, as plotly.js takes it

_TEMPLATES = Path(__file__).parent / "templates"
_PLOTLY_PLACE = Markup("<plotly>")  # users' text cannot spell it, since each `<` in it is escaped


def write_page(path: Path, template: Path, figures: Mapping[str, Figure], **context: Any) -> None:
    """Renders a template that extends "base.html".

    The template gives the blocks `title` and `content`, and places each figure with
    `<div class="figure" data-figure="KEY"></div>`. `templates/figures.js` holds the layout that all share.
    """
    page = _environment(template.parent).get_template(template.name)
    data = page.render(figures=figures, plotly_script=_PLOTLY_PLACE, **context).encode()
    # The script goes in last, as bytes: as text it is twice the size, and rendering copies it several times.
    write_atomically(path, data.replace(_PLOTLY_PLACE.encode(), _plotly_script() if figures else b"", 1))


def label(text: str) -> str:
    """Users' text for a plotly label, which would otherwise read tags, entities and %{fields} in it."""
    return html.escape(text, quote=False).replace("%", "&#37;")


@cache
def _environment(folder: Path) -> Environment:
    environment = Environment(
        loader=FileSystemLoader([folder, _TEMPLATES]),
        autoescape=True,
        undefined=StrictUndefined,
        optimized=False,  # each template is rendered once, and optimising it takes longer than that
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["script_json"] = _script_json
    environment.globals["asset"] = lambda name: Markup((_TEMPLATES / name).read_text("utf-8"))
    return environment


def _script_json(value: Any) -> Markup:
    """With no `<` left, nothing in the data can end its script element."""
    value = json.loads(json.dumps(value, allow_nan=False), parse_float=_number)
    text = json.dumps(value, ensure_ascii=False, separators=(",", ":"))
    return Markup(text.replace("<", "\\u003c"))


def _number(text: str) -> float:
    """2 and 2.0 give the same page: a scenario built in Python may hold the one, and its log the other."""
    return int(text[:-2]) if text.endswith(".0") else float(text)


def _plotly_script() -> bytes:
    """Read from the package's files, because importing plotly is slow."""
    spec = find_spec("plotly")
    assert spec is not None and spec.origin is not None
    return (Path(spec.origin).parent / "package_data" / "plotly.min.js").read_bytes()
