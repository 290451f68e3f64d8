"""Reads each kind of text that the programs write as JSON, so that layout is not compared."""
import json
import re
from collections.abc import Callable
from typing import Any
from xml.etree import ElementTree

UNITS = {"": 1, "KiB": 1 << 10, "MiB": 1 << 20, "GiB": 1 << 30}


def read_flags(text: str) -> dict[str, Any]:
    flags = {}
    for entry in re.findall(r"^ +((?:-\w, )?--\w.*(?:\n {6,}[^- ].*)*)", text, re.MULTILINE):
        head = re.match(r"(?:(-\w), )?(--[\w-]+)( [A-Z])?", entry)
        assert head, entry
        flag: dict[str, Any] = {"takes_value": bool(head[3])}
        if head[1]:
            flag["short"] = head[1]
        if variable := re.search(r"\bJERUD?_[A-Z_]+", entry):
            flag["variable"] = variable[0]
        # A default that does not start with a digit is a description.
        if default := re.search(r"\(default:\s+(\d[^\s;)]*)", entry):
            number = re.fullmatch(r"(\d+(?:e\d+)?)([KMG]iB|)", default[1])
            flag["default"] = int(float(number[1])) * UNITS[number[2]] if number else default[1]
        flags[head[2]] = flag
    return flags


def read_metrics(text: str) -> dict[str, Any]:
    metrics = {}
    for name, kind in re.findall(r"^# TYPE (\w+) (\w+)$", text, re.MULTILINE):
        series = re.findall(rf"^({name}(?:_bucket|_sum|_count)?)(\{{.*\}})? ", text, re.MULTILINE)
        metrics[name] = {"type": kind} | {
            sample: {"labels": re.findall(r'(\w+)="', labels)} for sample, labels in series}
    return metrics


def read_xml(text: str) -> dict[str, Any]:
    def read(element: ElementTree.Element) -> dict[str, Any]:
        fields: dict[str, Any] = dict(element.attrib)
        if element.text and element.text.strip():
            fields["text"] = element.text
        for child in element:
            fields.setdefault(child.tag, []).append(read(child))
        return fields
    root = ElementTree.fromstring(text)
    return {root.tag: read(root)}


def read_report(text: str) -> list[str]:
    """What `jeru test` prints, less its padding and its indented explanations."""
    return [" ".join(line.split()) for line in text.splitlines() if line[:1].strip()]


READERS: dict[str, Callable[[str], Any]] = {
    "text": str, "json": json.loads, "flags": read_flags, "metrics": read_metrics,
    "xml": read_xml, "report": read_report,
}
