"""The static check that Python's own library offers: `ast` finds docstrings, `doctest` examples, `compile` errors."""

import ast
import doctest
import sys
import warnings
from pathlib import Path

OWNERS = (ast.Module, ast.ClassDef, ast.FunctionDef, ast.AsyncFunctionDef)

warnings.simplefilter("ignore")
examples = errors = 0
for path in [path for folder in sys.argv[1:] for path in Path(folder).rglob("*.py")]:
    data = path.read_bytes()
    owners = [node for node in ast.walk(ast.parse(data)) if isinstance(node, OWNERS)] if b">>>" in data else []
    for text in [ast.get_docstring(owner, clean=False) or "" for owner in owners]:
        try:
            for example in doctest.DocTestParser().get_examples(text) if ">>>" in text else []:
                examples += 1
                if not example.options.get(doctest.SKIP):
                    compile(example.source, path.name, "single")
        except (SyntaxError, ValueError):
            errors += 1
print(f"{examples} examples, {errors} docstrings with an error")
