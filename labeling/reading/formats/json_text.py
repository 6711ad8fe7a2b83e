"""From text to JSON values, forgiving what people leave in files that they edit or cut from scripts."""

import json
import re
from typing import Any

from labeling.errors import InputError
from labeling.reading.limits import TOO_DEEP

_STRING = r'"(?>(?:[^"\\]++|\\.)*)"?'
_COMMENT = r"//[^\r\n]*+|/\*.*?(?:\*/|\Z)"
_LEAD = re.compile(
    rf"(?>(?:\s++|```\w*+|{_COMMENT})*)(?:(?:var|let|const)\s+[\w$]+\s*=\s*|export default\s*)?", re.DOTALL
)


def starts_as_json(text: str) -> bool:
    """Say whether text starts as JSON does, perhaps after a comment or a script's assignment.

    >>> starts_as_json("/* Inns */ var inns = [{}];"), starts_as_json("[id],name")
    (True, False)
    """
    lead = _LEAD.match(text)
    return bool(re.compile(r'\{|\[\s*([\[{\]"]|/[/*])|\x1e').match(text, lead.end() if lead else 0))


def parse_json(text: str) -> Any:  # noqa: ANN401
    """Return one document, or a list of those that follow each other."""
    text = re.sub(r"\A\s*```\w*", "", text).rstrip().removesuffix("```").replace("\x1e", " ")
    try:
        try:
            return _parse_documents(text)
        except json.JSONDecodeError:
            return _parse_documents(_make_strict(text))
    except RecursionError:
        raise InputError(TOO_DEEP) from None
    except json.JSONDecodeError as error:
        cause = f"it is cut short or is not valid JSON (line {error.lineno}: {error.msg.removesuffix(' at')})"
        raise InputError(f"{cause}; mend that line, or export it again") from None
    except ValueError:
        raise InputError("it holds a number with thousands of digits; export it again") from None


def _parse_documents(text: str) -> Any:  # noqa: ANN401
    decoder, space, documents, at = json.JSONDecoder(strict=False), re.compile(r"\s*"), [], 0
    while (gap := space.match(text, at)) and gap.end() < len(text):
        document, at = decoder.raw_decode(text, gap.end())
        documents.append(document)
    return documents[0] if len(documents) == 1 else documents


def _make_strict(text: str) -> str:
    """Remove comments, trailing commas and a script's assignment. Every line keeps its number."""

    def kept(found: re.Match[str]) -> str:
        return found[0] if found[0].startswith('"') else "\n" * found[0].count("\n")

    text = _LEAD.sub(kept, text, count=1)
    for unwanted in (_COMMENT, r",(?=\s*+[\]}])|[;,]\s*+\Z"):
        text = re.sub(f"{_STRING}|{unwanted}", kept, text, flags=re.DOTALL)
    return text
