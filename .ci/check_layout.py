#!/usr/bin/env python3
"""Checks the rules of layout that rustc, Clippy and `cargo fmt --check` do not.

- No Rust line is over 100 columns, except a row of a table in a doc comment.
- rustfmt formats all code outside macro calls and `#[rustfmt::skip]`. It silently skips what it cannot fit.
- The files of a crate do not import each other in a circle.
- No two modules of the library define a type of the same name.

The last two leave out test modules. Usage: check_layout.py [WORKSPACE]
"""

import re
import subprocess
import sys
from collections import defaultdict, deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

MAX_COLUMNS = 100
EDITION = "2024"
FRONT_ENDS = {"maxrs-cli", "maxrs-io", "maxrs-py"}
TYPE_KEYWORDS = {"struct", "enum", "union", "trait", "type"}
OPENING = {"(", "[", "{"}
CLOSING = {")", "]", "}"}
SKIP_ATTRIBUTE = ["#", "[", "rustfmt", "::", "skip", "]"]
TABLE_ROW = re.compile(r"\s*//[/!] *\|.*\|")
TEST_ONLY = re.compile(r"#\[cfg\((test|all\(test,.*\))\)\]")
TOKEN = re.compile(
    r"""(?P<comment> //[^\n]* | /\*.*?\*/ )
    | [bc]?r(?P<hashes>\#*)".*?"(?P=hashes)  # raw string
    | [bc]?"(?:\\.|[^"\\])*"                 # string
    | b?'(?:\\.[^']*|[^'\\])'                # character
    | \w+ | :: | \S""",
    re.VERBOSE | re.DOTALL,
)

RustPath = tuple[str, ...]


class Token(NamedTuple):
    text: str
    end: int


def tokenize(source: str) -> list[Token]:
    return [Token(found[0], found.end()) for found in TOKEN.finditer(source) if not found["comment"]]


def group_end(words: list[str], start: int) -> int:
    """The position just after the bracket that closes the one at `start`."""
    depth = 0
    for at in range(start, len(words)):
        depth += (words[at] in OPENING) - (words[at] in CLOSING)
        if depth == 0:
            return at + 1
    return len(words)


def item_end(words: list[str], at: int) -> int:
    """The position just after the item or statement that starts at `at`."""
    while at < len(words) and words[at] not in (";", "{"):
        at = group_end(words, at)
    return group_end(words, at)


def long_lines(file: Path) -> Iterator[str]:
    for number, line in enumerate(file.read_text("utf-8").split("\n"), 1):
        if len(line) > MAX_COLUMNS and not TABLE_ROW.fullmatch(line):
            yield f"{file}:{number}: {len(line)} columns"


def formattable_line_ends(source: str) -> Iterator[int]:
    """Where lines end in the code that rustfmt should format."""
    tokens = tokenize(source)
    words = [token.text for token in tokens]
    at = 0
    while at < len(words):
        if words[at : at + 2] == ["macro_rules", "!"]:
            at = group_end(words, at + 3)
        elif words[at : at + 6] == SKIP_ATTRIBUTE:
            at = item_end(words, at)
        elif words[at] == "!" and source[tokens[at].end - 2].isalnum() and words[at + 1] in OPENING:
            at = group_end(words, at + 1)
        else:
            if source.startswith("\n", tokens[at].end):
                yield tokens[at].end
            at += 1


def skipped_lines(file: Path) -> Iterator[str]:
    """Ends each line with a space, which survives only where rustfmt copies the code as it is."""
    source = file.read_text("utf-8")
    cuts = [0, *formattable_line_ends(source), len(source)]
    marked = " ".join(source[start:end] for start, end in zip(cuts, cuts[1:], strict=False))
    command = ["rustfmt", "--edition", EDITION]
    result = subprocess.run(command, input=marked, capture_output=True, encoding="utf-8", check=False)
    if result.returncode != 0 and not result.stdout:
        yield f"{file}: rustfmt failed: {result.stderr}"
    formatted = result.stdout.split("\n")
    lines = source.split("\n")
    # A string literal may hold a line that ends with a space of its own.
    kept = [number for number, line in enumerate(formatted, 1) if line.endswith(" ") and line not in lines]
    for number in kept:
        if number - 1 not in kept:
            yield f"{file}:{number}: rustfmt gives up here; shorten a literal or name a subexpression"


@dataclass(eq=False)
class Module:
    file: Path
    parent: "Module | None"
    children: dict[str, "Module"] = field(default_factory=dict)
    imports: dict[str, RustPath] = field(default_factory=dict)
    globs: list[RustPath] = field(default_factory=list)
    # Every path that the module imports or spells out.
    paths: set[RustPath] = field(default_factory=set)
    types: set[str] = field(default_factory=set)
    # The names of its functions, constants and statics.
    values: set[str] = field(default_factory=set)

    def root(self) -> "Module":
        return self.parent.root() if self.parent else self

    def walk(self) -> Iterator["Module"]:
        yield self
        for child in self.children.values():
            yield from child.walk()


def read_module(file: Path, folder: Path, parent: Module | None) -> Module:
    """Reads a file, and the files of its submodules from `folder`."""
    module = Module(file, parent)
    read_items(module, [token.text for token in tokenize(file.read_text("utf-8"))], folder)
    return module


def read_items(module: Module, words: list[str], folder: Path) -> None:
    at = 0
    depth = 0
    is_test = False
    while at < len(words):
        word = words[at]
        following = words[at + 1] if at + 1 < len(words) else ""
        end = at + 1
        if word == "#" and following == "[":
            is_test |= bool(TEST_ONLY.fullmatch("".join(words[at : group_end(words, at + 1)])))
        elif word == "mod" and depth == 0:
            end = group_end(words, at + 2)
            if not is_test:
                module.children[following] = read_child(module, words[at + 2 : end], folder / following)
        elif word == "use" and following != "<":
            end = words.index(";", at) + 1
            if not is_test:
                read_use(module, deque(words[at + 1 : end]), ())
        elif word.isidentifier() and following == "::":
            while words[end : end + 1] == ["::"] and words[end + 1].isidentifier():
                end += 2
            module.paths.add(tuple(words[at:end:2]))
        elif depth == 0 and word in TYPE_KEYWORDS and following.isidentifier():
            module.types.add(following)
        elif depth == 0 and word in ("fn", "const", "static"):
            module.values.add(following)
        depth += (word in OPENING) - (word in CLOSING)
        if words[end - 1] in (";", "}"):
            is_test = False
        at = end


def read_child(parent: Module, body: list[str], folder: Path) -> Module:
    if body == [";"]:
        file = folder.with_suffix(".rs")
        return read_module(file if file.exists() else folder / "mod.rs", folder, parent)
    child = Module(parent.file, parent)
    read_items(child, body[1:-1], folder)
    return child


def read_use(module: Module, words: deque[str], path: RustPath) -> None:
    """Takes one tree of a `use` declaration from `words`, and leaves the word that ends it."""
    alias = None
    while words[0] not in (",", "}", ";"):
        word = words.popleft()
        if word == "{":
            while word != "}":
                if words[0] != "}":
                    read_use(module, words, path)
                word = words.popleft()
            return
        if word == "as":
            alias = words.popleft()
        elif word not in ("::", "$") and not (word == "self" and path):
            path += (word,)
    module.paths.add(path)
    if path[-1] == "*":
        module.globs.append(path[:-1])
    else:
        module.imports[alias or path[-1]] = path


class Target(NamedTuple):
    """What a path names: a module itself, or an item that the module defines."""

    module: Module
    is_item: bool


Lookups = frozenset[tuple[Module, str]]


def resolve(module: Module, path: RustPath, pending: Lookups = frozenset()) -> Target | None:
    """Follows a path through re-exports. `None` stands for something outside the crate."""
    for at, name in enumerate(path):
        target = look_up(module, name, at + 1 == len(path), pending)
        if target is None or target.is_item:
            return target
        module = target.module
    return Target(module, is_item=False)


def look_up(module: Module, name: str, is_last: bool, pending: Lookups) -> Target | None:
    relatives = {"crate": module.root(), "super": module.parent, "self": module, **module.children}
    relative = relatives.get(name)
    # A function may have the name of a module, as in `pub use search::search`.
    if relative and not (is_last and (name in module.imports or name in module.values)):
        return Target(relative, is_item=False)
    if name == "*" or name in module.types or name in module.values:
        return Target(module, is_item=True)
    if (module, name) in pending:
        return None
    pending |= {(module, name)}
    if module.imports.get(name, (name,)) != (name,):
        return resolve(module, module.imports[name], pending)
    for glob in module.globs:
        if target := resolve(module, (*glob, name), pending):
            return target
    # What is left of the module's own are its macros and what macros define.
    return Target(module, is_item=True) if is_last else None


def import_circles(root: Module) -> Iterator[str]:
    imported: dict[Path, set[Path]] = defaultdict(set)
    for module in root.walk():
        for path in module.paths:
            target = resolve(module, path)
            if target and target.is_item and target.module.file != module.file:
                imported[module.file].add(target.module.file)
    reported: set[Path] = set()
    for file in sorted(imported):
        if file not in reported and (circle := shortest_circle(imported, file)):
            reported.update(circle)
            names = (str(step.relative_to(root.file.parent)) for step in circle)
            yield f"{root.file.parent}: import circle: {' -> '.join(names)}"


def shortest_circle(imported: dict[Path, set[Path]], start: Path) -> list[Path] | None:
    routes = deque([[start]])
    seen = {start}
    while routes:
        route = routes.popleft()
        onward = imported.get(route[-1], set())
        if start in onward:
            return [*route, start]
        routes.extend([*route, file] for file in sorted(onward - seen))
        seen |= onward
    return None


def repeated_types(roots: list[Module]) -> Iterator[str]:
    places: dict[str, list[str]] = defaultdict(list)
    for root in roots:
        for module in root.walk():
            for name in module.types:
                places[name].append(str(module.file))
    for name, files in sorted(places.items()):
        if len(files) > 1:
            yield f"type {name} is defined in {' and '.join(files)}"


def faults(workspace: Path) -> Iterator[str]:
    command = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", "*.rs"]
    names = subprocess.check_output(command, cwd=workspace, encoding="utf-8").split("\0")
    for file in (workspace / name for name in sorted(names)):
        if file.is_file():
            yield from long_lines(file)
            yield from skipped_lines(file)
    entries = sorted(file for name in ("lib", "main") for file in workspace.glob(f"crates/*/src/{name}.rs"))
    roots = [read_module(file, file.parent, None) for file in entries]
    for root in roots:
        yield from import_circles(root)
    yield from repeated_types([root for root in roots if root.file.parents[1].name not in FRONT_ENDS])


def main() -> int:
    found = list(faults(Path(sys.argv[1] if len(sys.argv) > 1 else ".")))
    for fault in found:
        print(fault, file=sys.stderr)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
