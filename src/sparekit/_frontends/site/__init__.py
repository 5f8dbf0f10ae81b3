"""The Sphinx extension that turns the notebooks into the static site."""

from pathlib import Path
from typing import Any

import nbformat
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.util import logging
from sphinx.util.typing import ExtensionMetadata

from . import calculator_data, punctuation, stored_outputs, term_index
from .formula_sheet import Formulas
from .markdown import Equation
from .pages import as_page

_LOG = logging.getLogger(__name__)
_HERE = Path(__file__).parent


def setup(app: Sphinx) -> ExtensionMetadata:
    app.add_directive("equation", Equation)
    app.add_directive("formulas", Formulas)
    app.add_directive("term-index", term_index.TermIndex)
    app.connect("config-inited", _add_static_files)
    app.connect("source-read", _translate)
    app.connect("doctree-resolved", term_index.fill)
    app.connect("doctree-resolved", punctuation.bind)
    app.connect("html-page-context", _drop_thebe, priority=900)
    app.connect("build-finished", _write_calculators)
    return {"parallel_read_safe": True}


def _add_static_files(app: Sphinx, config: Config) -> None:
    config.html_static_path += [str(_HERE / "static"), str(_HERE.parent / "styles/results.css")]
    for sheet in ("results.css", "site.css", "look_up.css", "access.css"):
        app.add_css_file(sheet)
    for script in ("calculators.js", "answers.js", "access.js"):
        app.add_js_file(script)


def _translate(app: Sphinx, docname: str, source: list[str]) -> None:
    path = Path(app.env.doc2path(docname))
    if path.suffix != ".ipynb":
        return
    notebook = stored_outputs.parse(source[0])
    if docname.startswith(("notebooks/", "book/")) and not stored_outputs.is_fresh(notebook):
        _LOG.info("running %s, whose code has changed since its outputs were stored", docname)
        stored_outputs.refresh(notebook, path.parent)
    for fault in stored_outputs.faults(notebook):
        _LOG.warning(fault, location=docname)
    source[0] = nbformat.writes(as_page(notebook, root="../" * docname.count("/")))


def _drop_thebe(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: object
) -> None:
    """Jupyter Book always adds Thebe, which needs an outside server and raises a script error."""
    context["script_files"][:] = [
        script
        for script in context["script_files"]
        if "thebe" not in f"{script.filename}{script.attributes}".lower()
    ]


def _write_calculators(app: Sphinx, failure: Exception | None) -> None:
    if failure is None and not app._warncount:  # a warning has already failed the build
        _LOG.info("computing the calculators")
        calculator_data.write_all(Path(app.outdir), cache=Path(app.outdir).parent / "calculators")
