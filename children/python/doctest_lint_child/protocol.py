"""The requests that the parent sends. `core/run/python/protocol.ts` describes each field, and the answers."""

from __future__ import annotations

from typing import Literal, TypedDict


class Condition(TypedDict):
    kind: Literal["skipif", "pyversion", "requirement", "xdoctest", "bare-block"]
    text: str


class Step(TypedDict):
    id: int
    role: Literal["example", "setup", "cleanup"]
    mode: Literal["single", "exec", "each", "loose"]
    source: str
    want: str
    file: str
    line: int
    flags: dict[str, bool]
    conditions: list[Condition]


class Scope(TypedDict):
    id: int
    name: str
    marks: list[str] | None
    steps: list[Step]


class Request(TypedDict):
    path: str
    text: str
    module: str | None
    importRoot: str
    firstPaths: list[str]
    lastPaths: list[str]
    watch: list[str]
    runner: Literal["doctest", "pytest", "doctestplus", "sphinx", "xdoctest"]
    needsPytest: bool
    sphinxConf: str | None
    defaultFlags: list[str]
    addedFlags: list[str]
    maxOutput: int
    alone: bool
    scopes: list[Scope]
