"""YAML and JSON to plain data, with line numbers and a bound on what aliases may expand to."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.error import MarkedYAMLError, YAMLError
from ruamel.yaml.nodes import MappingNode, Node, ScalarNode, SequenceNode
from ruamel.yaml.reader import ReaderError

from framework._errors import InputError, KeyPath, Problems
from framework._scalars import Spelled

MAX_DEPTH = 32
MAX_VALUES = 100_000
_TOO_DEEP = f"is nested more than {MAX_DEPTH} levels deep"
# Text pasted from a page or a word processor has these. YAML would take them for letters.
_NO_BREAK_SPACES = dict.fromkeys(map(ord, "\u00a0\u2007\u202f"), " ")
_INDENT = "the keys of one item must stand straight under each other"
_ADVICE = {  # by the start of the parser's own words
    "mapping values are not allowed": f"{_INDENT}, and text with a colon needs quotation marks",
    "expected <block end>": _INDENT,
    "could not find expected ':'": "a key needs a colon and a space after it",
    "expected ',' or": "close the bracket, and put any text with # or a colon in quotation marks",
}


class _Integer(Spelled, int): ...


class _Real(Spelled, float): ...


def parse_yaml(text: str, name: str) -> tuple[Any, dict[KeyPath, str]]:
    yaml = YAML(typ="safe", pure=True)
    yaml.max_depth = MAX_DEPTH
    try:
        root = yaml.compose(_without_json_tabs(text.translate(_NO_BREAK_SPACES)))
        if root is None:
            raise InputError("the file is empty", place=name)
        builder = _TreeBuilder(yaml, name)
        data = builder.build(root, ())
        builder.duplicates.refuse()
        return data, builder.places
    except MarkedYAMLError as error:
        raise InputError(_cause(error), place=_place(error, name)) from None
    except ReaderError as error:
        line = text.count("\n", 0, error.position) + 1
        cause = f"the character U+{error.character:04X} is not allowed; is this a text file?"
        raise InputError(cause, place=f"{name}, line {line}") from None
    except (YAMLError, ValueError, AssertionError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"is not valid YAML: {error}", place=name) from None


def _without_json_tabs(text: str) -> str:
    """JSON allows tabs between tokens, where YAML does not; inside its strings it has none."""
    try:
        json.loads(text)
    except (ValueError, RecursionError):
        return text
    return text.replace("\t", " ")


def _cause(error: MarkedYAMLError) -> str:
    problem = error.problem or error.context or "is not valid YAML"
    if "depth" in problem:
        return _TOO_DEEP
    if "'\\t'" in problem:
        return "a tab stands where YAML allows only spaces"
    advice = next((f"; {text}" for start, text in _ADVICE.items() if problem.startswith(start)), "")
    if error.context and error.context_mark:
        return f"{problem} ({error.context} from line {error.context_mark.line + 1}){advice}"
    return problem + advice


def _place(error: MarkedYAMLError, name: str) -> str:
    mark = error.problem_mark or error.context_mark
    return f"{name}, line {mark.line + 1}" if mark else name


class _TreeBuilder:
    """Copies the node graph into a tree, counting as it goes, so that an alias bomb ends early."""

    def __init__(self, yaml: YAML, name: str) -> None:
        self.places: dict[KeyPath, str] = {}
        self.duplicates = Problems()
        self._constructor = yaml.constructor
        self._name = name
        self._values = 0

    def build(self, node: Node, path: KeyPath) -> Any:
        self._count(node, len(path))
        self.places.setdefault(path, _line(node))
        if isinstance(node, SequenceNode):
            return [self.build(item, (*path, index)) for index, item in enumerate(node.value)]
        if isinstance(node, MappingNode):
            pairs = {key.value: (key, value) for key, value in self._pairs(node, len(path))}
            self.places |= {(*path, name): _line(key) for name, (key, _) in pairs.items()}
            return {name: self.build(value, (*path, name)) for name, (_, value) in pairs.items()}
        return self._scalar(node)

    def _pairs(self, node: Node, depth: int) -> Iterator[tuple[Node, Node]]:
        """A mapping's keys and values, those merged in with `<<` first so that its own win."""
        self._count(node, depth)
        if not isinstance(node, MappingNode):
            raise self._error(node, "only a mapping can be merged with <<")
        own: dict[str, tuple[Node, Node]] = {}
        for key, value in node.value:
            self._count(key, depth)
            if not isinstance(key, ScalarNode):
                raise self._error(key, "a key must be plain text")
            if _tag(key) == "merge":
                for merged in reversed(value.value) if isinstance(value, SequenceNode) else [value]:
                    yield from self._pairs(merged, depth + 1)
            elif key.value in own:
                cause = f"duplicate key {key.value!r}, first given on {_line(own[key.value][0])}"
                self.duplicates.add(self._error(key, cause))
            else:
                own[key.value] = key, value
        yield from own.values()

    def _scalar(self, node: Node) -> Any:
        tag = _tag(node)
        if tag in ("str", "timestamp", "value"):
            # JSON writes a character beyond U+FFFF as two escaped halves.
            return node.value.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
        if tag not in ("int", "float", "bool", "null"):
            raise self._error(node, f"the tag {node.tag} is not supported")
        try:
            value = self._constructor.construct_object(node)
        except (ValueError, KeyError, IndexError):
            raise self._error(node, f"{node.value[:40]!r} is not a valid {tag}") from None
        if tag in ("int", "float"):
            value = _Integer(value) if tag == "int" else _Real(value)
            value.spelling = node.value
        return value

    def _count(self, node: Node, depth: int) -> None:
        self._values += 1
        if depth > MAX_DEPTH:
            raise self._error(node, _TOO_DEEP)
        if self._values > MAX_VALUES:
            raise self._error(node, f"has over {MAX_VALUES:,} values once aliases are expanded")

    def _error(self, node: Node, cause: str) -> InputError:
        return InputError(cause, place=f"{self._name}, {_line(node)}")


def _line(node: Node) -> str:
    return f"line {node.start_mark.line + 1}"


def _tag(node: Node) -> str:
    return str(node.tag).removeprefix("tag:yaml.org,2002:")
