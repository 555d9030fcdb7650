"""The requests that the parent sends. `core/run/python/protocol.ts` describes each field, and the answers."""

from __future__ import annotations

from typing import Any, Literal, TypedDict

Names = dict[str, Any]


class Condition(TypedDict):
    kind: Literal["skipif", "pyversion", "requirement", "xdoctest", "bare-block", "public-api"]
    text: str


class Claim(TypedDict):
    line: int
    isAssertion: bool
    literals: list[str]
    raises: str | None


class Step(TypedDict):
    id: int
    role: Literal["example", "context", "setup", "cleanup"]
    mode: Literal["single", "exec", "each", "loose", "block"]
    source: str
    want: str
    claims: list[Claim]
    file: str
    line: int
    label: str | None
    flags: dict[str, bool]
    conditions: list[Condition]


class Scope(TypedDict):
    id: int
    name: str
    marks: list[str] | None
    isProgram: bool
    fixtures: list[str]
    omitted: list[int]
    steps: list[Step]


class Harness(TypedDict):
    path: str
    module: str
    importRoot: str


class Request(TypedDict):
    path: str
    text: str
    module: str | None
    importRoot: str
    firstPaths: list[str]
    lastPaths: list[str]
    watch: list[str]
    runner: str
    harnesses: list[Harness]
    inPytest: bool
    needsPytest: bool
    sphinxConf: str | None
    defaultFlags: list[str]
    addedFlags: list[str]
    packages: list[str]
    maxOutput: int
    showsValues: bool
    probe: int | None
    alone: bool
    scopes: list[Scope]
