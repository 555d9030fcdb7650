"""The process in which doctest-lint runs Python examples. `core/run/python` starts it and judges what it reports."""

import os
import sys

TOO_OLD = 69


def main():
    # type: () -> None
    # This file alone also parses under Python 2, so that an old interpreter gets a message instead of a syntax error.
    if sys.version_info < (3, 9):
        sys.stderr.write(sys.version.split()[0] + "\n")
        sys.exit(TOO_OLD)

    # PYTHONSAFEPATH keeps a script's folder off the path. Either way, examples must not see it there.
    here = os.path.dirname(os.path.realpath(__file__))
    sys.path.insert(0, here)
    from doctest_lint_child.server import serve

    sys.path[:] = [entry for entry in sys.path if os.path.realpath(entry) != here]
    serve(debug="--debug" in sys.argv)


# `multiprocessing` imports the main script again in each process that it spawns.
if __name__ == "__main__":
    main()
