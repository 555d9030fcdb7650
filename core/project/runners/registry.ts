import type { PythonRunner } from '../../model/index.js';
import { doctest } from './doctest.js';
import { doctestplus } from './doctestplus.js';
import { mktestdocs } from './mktestdocs.js';
import { pytestExamples } from './pytest-examples.js';
import { pytestMarkdownDocs } from './pytest-markdown-docs.js';
import { pytest } from './pytest.js';
import type { Runner } from './runner.js';
import { scipyDoctest } from './scipy-doctest.js';
import { sphinx } from './sphinx.js';
import { sybil } from './sybil.js';
import { unittest } from './unittest.js';
import { xdoctest } from './xdoctest.js';

/** Of two that collect a file, or whose signs show in one folder, the earlier one wins. */
export const runners: readonly Runner[] = [
  sybil,
  xdoctest,
  doctestplus,
  scipyDoctest,
  pytest,
  unittest,
  sphinx,
  doctest,
  pytestExamples,
  pytestMarkdownDocs,
  mktestdocs,
];

export const runnerNamed = (name: PythonRunner): Runner => runners.find((runner) => runner.name === name)!;
