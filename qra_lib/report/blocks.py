"""A piece of the annex, sent as data for the exporters and as HTML for JupyterLab."""

import base64
from html import escape
from typing import Any

from IPython.core.getipython import get_ipython
from IPython.display import display

from qra_lib.report import terms

MIME_TYPE = "application/vnd.qra.block+json"
SCREEN_ONLY = "application/vnd.qra.screen+json"
"""The exporters leave out an output that has this type."""

_STYLES = {
    "body": "",
    "note": "font-size:smaller",
    "warning": "border-left:4px solid #b45309;padding-left:8px",
}
# The class keeps JupyterLab from reading dollar signs in users' text as mathematics.
_FRAME = '<div class="tex2jax_ignore mathjax_ignore" style="white-space:pre-line">{}</div>'


def emit(block: dict[str, Any], svg: str = "") -> None:
    block = terms.throughout(block)
    bundle = {MIME_TYPE: block, "text/html": _FRAME.format(_html(block, svg))}
    if svg:
        bundle["image/svg+xml"] = svg
    display(bundle, raw=True)  # type: ignore[no-untyped-call]


def emit_picture(block: dict[str, Any], kind: str, content: bytes) -> None:
    data, caption = base64.b64encode(content).decode(), escape(block["caption"])
    image = f'<img alt="{caption}" src="data:image/{kind};base64,{data}"><p><b>{caption}</b></p>'
    bundle = {MIME_TYPE: block, "text/html": _FRAME.format(image), f"image/{kind}": data}
    display(bundle, raw=True)  # type: ignore[no-untyped-call]


def on_screen(text: str, in_place_of: Any = None, *, style: str = "note") -> Any:
    """A line for the analyst, not for the annex. Returns what a later line can replace."""
    html = _FRAME.format(_html({"kind": "text", "text": text.strip(), "style": style}, ""))
    bundle = {SCREEN_ONLY: {}, "text/html": html, "text/plain": text.strip()}
    if in_place_of is None:
        return display(bundle, raw=True, display_id=True)  # type: ignore[no-untyped-call]
    in_place_of.update(bundle, raw=True)
    return in_place_of


def page_on_screen(page: str, title: str) -> None:
    """A whole web page for the analyst, in a frame from which it cannot reach JupyterLab."""
    if get_ipython() is None:
        return
    frame = (
        f'<iframe title="{escape(title)}" sandbox="allow-scripts" srcdoc="{escape(page)}" '
        'style="width: 100%; height: 760px; border: 1px solid #cbd2d9"></iframe>'
    )
    bundle = {SCREEN_ONLY: {}, "text/html": frame, "text/plain": title}
    display(bundle, raw=True)  # type: ignore[no-untyped-call]


def _html(block: dict[str, Any], svg: str) -> str:
    match block["kind"]:
        case "text":
            return f'<p style="{_STYLES[block["style"]]}">{escape(block["text"])}</p>'
        case "heading":
            return f"<h{block['level']}>{escape(block['text'])}</h{block['level']}>"
        case "list":
            return _list(block["items"], block["numbered"])
        case "figure":
            data, caption = base64.b64encode(svg.encode()).decode(), escape(block["caption"])
            image = f'<img alt="{caption}" src="data:image/svg+xml;base64,{data}">'
            return f"{image}<p><b>{caption}</b></p>"
        case "table":
            return _table(block)
        case "card":
            rows = [(label, _list(items, False)) for label, items in block["rows"]]
        case _:
            rows = [(label, escape(value)) for label, value in block["control"]]
    body = "".join(
        f'<tr><th>{escape(label)}</th><td style="text-align:left">{content}</td></tr>'
        for label, content in rows
    )
    return f"<p><b>{escape(block['title'])}</b></p><table>{body}</table>"


def _list(items: list[str], numbered: bool) -> str:
    tag = "ol" if numbered else "ul"
    return f"<{tag}>{''.join(f'<li>{escape(item)}</li>' for item in items)}</{tag}>"


def _table(block: dict[str, Any]) -> str:
    fills = {(row, column): f";color:black;background:{c}" for row, column, c in block["fills"]}
    styles = [f"text-align:{column['align']};white-space:pre-line" for column in block["columns"]]
    head = "".join(
        f'<th style="{style}">{escape(column["heading"])}</th>'
        for style, column in zip(styles, block["columns"], strict=True)
    )
    body = "".join(
        "<tr>"
        + "".join(
            f'<td style="{styles[column]}{fills.get((row, column), "")}">{escape(text)}</td>'
            for column, text in enumerate(cells)
        )
        + "</tr>"
        for row, cells in enumerate(block["rows"])
    )
    note = "The annex prints the rows that it mentions." if block["only_if_mentioned"] else ""
    return (
        f"<p><b>{escape(block['caption'])}</b></p>"
        f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
        f'<p style="{_STYLES["note"]}">{escape(block["note"] or note)}</p>'
    )
