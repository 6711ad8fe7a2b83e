"""One HTML file that needs no network: the Plotly figure, Plotly itself, the font and a small viewer."""

from html import escape
from importlib.resources import files
from string import Template

from labeling.drawing.figure import CONFIG, read_plotly_script, to_figure
from labeling.drawing.scene import Markers, leaves
from labeling.export.encoding import json_bytes
from labeling.export.job import Job
from labeling.export.picture import prepare
from labeling.export.web_font import embedded_family, font_faces
from labeling.text.font import drawable
from labeling.text.typefaces import font_stack


def write(job: Job) -> bytes:
    scene = prepare(job, for_screen=True)
    figure = to_figure(scene)
    for trace in figure["data"]:
        # Plotly's own tooltip would grow with the zoom, so it only reports the place and the viewer shows it.
        if trace.pop("hovertext", None):
            trace["hoverinfo"] = "none"
    tooltips = {
        key: [drawable(text) for text in tooltip]
        for item in leaves(*scene.layers)
        if isinstance(item, Markers)
        for key, tooltip in zip(item.ids, item.tooltips, strict=True)
    }
    content = {
        "figure": {**figure, "config": CONFIG},
        "fonts": [embedded_family(font) for font in scene.fonts],
        "tooltips": list(tooltips.items()),
        "labels": [{"id": label.id, "box": label.box} for label in job.layout.labels],
    }
    texts = [(text.text, text.font) for text in scene.texts]
    texts += [(text, "") for tooltip in tooltips.values() for text in tooltip]
    static = files(__package__) / "static"
    page = Template((static / "page.html").read_text("utf-8")).substitute(
        language=f' lang="{scene.language}"' if scene.language else "",
        title=escape(drawable(scene.title) or "Map"),
        font_face=font_faces(texts),
        font_stack=font_stack(),
        style=(static / "viewer.css").read_text("utf-8"),
        # With no "<" in it, no name can end the script element or open a comment.
        content=json_bytes(content).decode().replace("<", "\\u003c"),
        plotly=read_plotly_script().decode(),
        viewer=(static / "viewer.js").read_text("utf-8"),
    )
    return page.encode()
