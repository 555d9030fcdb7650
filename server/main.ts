#!/usr/bin/env node
import { createConnection } from 'vscode-languageserver/node';
import { packageVersion } from '../core/index.js';
import { serve } from './serve.js';

const usage = `Usage: doctest-language-server --stdio

The language server of doctest-lint. An editor starts it, and talks to it over the standard input and output.
To check files from a terminal, run doctest-lint.

  --stdio     serve
  --version   print the version
  --help      print this text
`;

const args = process.argv.slice(2);

if (args.includes('--version')) {
  process.stdout.write(`${packageVersion()}\n`);
} else if (args.includes('--help')) {
  process.stdout.write(usage);
} else if (args.includes('--stdio')) {
  // A message to an editor that has gone rejects. That must not end the process before its input does.
  process.on('unhandledRejection', (reason) => process.stderr.write(`${String(reason)}\n`));
  serve(createConnection());
} else {
  process.stderr.write(usage);
  process.exitCode = 2;
}
