"""What people mean by a key or a choice that is not known."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping

import attrs

from framework._errors import InputError, Problems, nearest, suggestion
from framework._scalars import is_spelt_like


@attrs.frozen
class Hints:
    """A record's class holds these as `_hints`. Without them, hints go by spelling alone."""

    keys: Mapping[str, str] = attrs.field(factory=dict)
    """For a key, the other words for it, parted by spaces. Of two keys, the first wins."""
    advice: Mapping[str, str] = attrs.field(factory=dict)
    """For a piece of advice, the words that call for it because no one key takes their place."""
    choices: Mapping[str, Callable[[str], str | None]] = attrs.field(factory=dict)
    """For a key, what gives the end of the message about an unknown choice, if it can."""
    values: Mapping[str, Callable[[object], str | None]] = attrs.field(factory=dict)
    """For a key, what gives the advice on any other value that is refused, if it can."""

    @classmethod
    def of(cls, record: type) -> Hints:
        return getattr(record, "_hints", None) or cls()

    def match_keys(
        self, given: Mapping[str, object], known: Collection[str], problems: Problems
    ) -> dict[str, str]:
        """The known key that each of `given` is, or is meant for. Unknown ones are `problems`."""
        meanings = {key: key for key in given if key in known}
        for key in (key for key in given if key not in known):
            free = [name for name in known if name not in meanings.values()]
            meaning, hint = self._explain_key(str(key), known, free)
            if meaning in free:
                meanings[key] = meaning
            elif given[key] is None and known:
                hint = "; if a comma cut it off a value, put that in brackets or quotation marks"
            problems.add(InputError(f"unknown key {key!r}{hint}", (key,)))
        return meanings

    def explain(self, key: str, typed: object, error: InputError) -> InputError:
        """What to say in place of `error`, by which the value of `key` was refused."""
        if key in self.choices and isinstance(typed, str):
            hint = self.choices[key](typed[:80])
            return InputError(f"{typed[:80]!r} is unknown; {hint}") if hint else error
        advice = self.values[key](typed) if key in self.values else None
        return InputError(f"{error.cause.partition(';')[0]}; {advice}") if advice else error

    def _explain_key(self, key: str, known: Collection[str], free: list[str]) -> tuple[str, str]:
        """The key that is meant, if any, and the end of the message."""
        if not known:
            return "", "; it takes no options"
        if advice := _listing(key, self.advice):
            return "", f"; {advice[0]}"
        meanings = [name for name in _listing(key, self.keys) if name in known]
        meanings += filter(None, [nearest(key, known)])
        if meaning := next((name for name in meanings if name in free), None):
            return meaning, f"; did you mean {meaning!r}?"
        if meanings:
            return "", f"; the nearest is {meanings[0]!r}, which is given already"
        return "", suggestion(key, known)


def _listing(word: str, table: Mapping[str, str]) -> list[str]:
    """The keys of `table` whose words include `word`."""
    return [
        key
        for key, words in table.items()
        if any(is_spelt_like(word[:80], other) for other in words.split())
    ]
