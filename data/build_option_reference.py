"""Writes docs/options.md from the list of options: python -m data.build_option_reference"""

import re
from pathlib import Path

from labeling.model import option_forms
from labeling.model.option_list import GROUPS, Option, describe_choices

PAGE = Path(__file__).parents[1] / "docs/options.md"

_HEAD = """# Options

Each flag of the [command line](command-line.md) is also an argument of [`labeling.label`](python-api.md), with `_` for
`-`. Python takes the flag's text, or the form in the last column; `None` gives the default, except for `basemap`. Each
switch but `--compose` has an opposite, such as `--no-legend`.

<!-- Written by `python -m data.build_option_reference` from labeling/model/option_list.py. -->
"""
_INTRODUCTIONS = {
    "reading": "What you leave out is [worked out from the file](input-files.md).",
    "page": "See [Placements](placements.md) and [Composing the page](composing.md).",
    "choosing": "See [Choosing places](labeling.md) and the [methods](algorithms.md#methods).",
    "style": "See [Finishing the page](exports.md#finishing-the-page).",
    "ground": "See [Basemaps](basemaps.md).",
}


def build_reference() -> str:
    """Return the page as Markdown."""
    parts = [_HEAD]
    for title, options in GROUPS.items():
        rows = "\n".join(map(_build_row, options))
        head = "| Option | Meaning | In Python |\n|---|---|---|"
        parts.append(f"## {title.capitalize()}\n\n{_INTRODUCTIONS[title]}\n\n{head}\n{rows}\n")
    return "\n".join(parts)


def _build_row(option: Option) -> str:
    name = f"`{f'{option.flag} {option.metavar}'.strip()}`" if option.has_flag else f"`{option.name}` (Python only)"
    meaning = describe_choices(option) + " Repeatable." * option.form.is_repeatable
    is_text = option.form in (option_forms.TEXT, option_forms.COLUMN)
    cells = (name, meaning, "" if is_text else option.form.description)
    return "| " + " | ".join(re.sub(r"\|", r"\\|", cell) for cell in cells) + " |"


if __name__ == "__main__":
    PAGE.write_text(build_reference(), encoding="utf-8")
