"""Open-PSA's private names, which hold only within their fault tree or component."""

from collections import Counter
from collections.abc import Iterator, Sequence

from qra_lib.frequency.fault_tree.xml_file import Element

__all__: list[str] = []

Scope = tuple[str, ...]

_CONTAINERS = ("define-fault-tree", "define-component")
_REFERENCES = ("event", "gate", "basic-event", "house-event", "parameter")


def resolve(roots: Sequence[Element]) -> None:
    """Give each definition a name of its own, and each reference that of the one it means.

    A private name that another definition shares becomes its whole path, such as "Tree.Pump.a".
    """
    placed = [each for root in roots for each in _placed(root, (), is_private=False)]
    defined = [(e, scope, private) for e, scope, private, defines in placed if defines]
    uses = Counter((_kind(element), element.get("name")) for element, _, _ in defined)
    by_path: dict[tuple[str, str], str] = {}
    for element, scope, is_private in defined:
        kind, name = _kind(element), element.get("name")
        path = ".".join((*scope, name))
        by_path[kind, path] = path if is_private and uses[kind, name] > 1 else name
        element.attributes["name"] = by_path[kind, path]
    for element, scope, _, defines in placed:
        if not defines:
            paths = (
                ".".join((*scope[:depth], element.get("name")))
                for depth in range(len(scope), -1, -1)
            )
            meant = (
                by_path[_kind(element), path] for path in paths if (_kind(element), path) in by_path
            )
            element.attributes["name"] = next(meant, element.get("name"))


def _placed(
    parent: Element, scope: Scope, *, is_private: bool
) -> Iterator[tuple[Element, Scope, bool, bool]]:
    """Each definition and reference: its scope, whether it is private, and whether it defines."""
    for element in parent.children:
        if element.tag in ("label", "attributes"):
            continue
        if (role := element.attributes.get("role")) not in (None, "private", "public"):
            raise element.error(f"a role is 'private' or 'public', not {role!r}")
        private = role == "private" if role else is_private
        if element.tag in _CONTAINERS:
            yield from _placed(
                element, (*scope, element.attributes.get("name", "")), is_private=private
            )
            continue
        defines = element.tag.startswith("define-") or parent.tag == "members"
        if (defines or element.tag in _REFERENCES) and element.attributes.get("name", "").strip():
            yield element, scope, private, defines
        yield from _placed(element, scope, is_private=private)


def _kind(element: Element) -> str:
    """Events and parameters have names apart."""
    return "parameter" if element.tag.endswith("parameter") else "event"
