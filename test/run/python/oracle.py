"""Answers questions about what the real runners do, one line of JSON each."""

import ast
import doctest
import json
import sys
import warnings


def bits(flags):
    return sum(doctest.register_optionflag(name) for name in set(flags))


def compiles(source):
    try:
        compile(source, "<example>", "single", dont_inherit=True)
    except SyntaxError:
        return False
    return True


def parse(text):
    try:
        examples = doctest.DocTestParser().get_examples(text)
    except ValueError:
        return None
    names = {bit: name for name, bit in doctest.OPTIONFLAGS_BY_NAME.items()}
    return [
        {
            "line": example.lineno + 1,
            "source": example.source,
            "want": example.want,
            "message": example.exc_msg,
            "flags": {names[bit]: on for bit, on in example.options.items()},
            "compiles": compiles(example.source),
        }
        for example in examples
    ]


def compare(runner, want, got, flags):
    if runner == "xdoctest":
        from xdoctest import checker, directive

        state = directive.RuntimeState({name: name in flags for name in directive.COMMANDS if name != "REQUIRES"})
        return checker.check_output(got, want, state)
    if runner == "pytest":
        from _pytest.doctest import _get_checker as make
    elif runner == "doctestplus":
        from pytest_doctestplus.output_checker import OutputChecker as make
    else:
        make = doctest.OutputChecker
    try:
        return bool(make().check_output(want, got, bits(flags)))
    except ValueError:
        return None  # doctestplus raises on some numbers before a wildcard.


class Recorder(doctest.DocTestRunner):
    def report_success(self, out, test, example, got):
        example.verdict = "passed"

    def report_failure(self, out, test, example, got):
        example.verdict = "stale-output"

    def report_unexpected_exception(self, out, test, example, exc_info):
        example.verdict = "unexpected-error"


def run(text, is_module, flags):
    """The verdict on each example."""
    docstring = ast.get_docstring(ast.parse(text), clean=False) if is_module else text
    test = doctest.DocTestParser().get_doctest(docstring, {"__name__": "m"}, "m", None, 0)
    Recorder(verbose=False, optionflags=bits(flags)).run(test)
    return [getattr(example, "verdict", "skipped") for example in test.examples]


warnings.simplefilter("ignore")
for line in sys.stdin.buffer:
    name, *arguments = json.loads(line)
    print(json.dumps(globals()[name](*arguments)), flush=True)
