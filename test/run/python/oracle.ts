import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeEach } from 'vitest';
import { pythonWith } from './support.js';

/** The real runners, for the tests of the enclosing suite: `ask` calls a function of `oracle.py`. */
export function useOracle(...modules: string[]) {
  let oracle: ReturnType<typeof start> | undefined;
  function start(interpreter: string) {
    const script = fileURLToPath(new URL('oracle.py', import.meta.url));
    const child = spawn(interpreter, ['-B', script], { stdio: ['pipe', 'pipe', 'inherit'] });
    return { interpreter, child, answers: createInterface({ input: child.stdout })[Symbol.asyncIterator]() };
  }
  beforeEach((context) => void (oracle ??= start(pythonWith(context, ...modules))));
  afterAll(() => void oracle?.child.kill());
  return {
    interpreter: () => oracle!.interpreter,
    async ask<Answer>(...question: unknown[]) {
      oracle!.child.stdin.write(`${JSON.stringify(question)}\n`);
      return JSON.parse((await oracle!.answers.next()).value) as Answer;
    },
  };
}

export const doctestFlags = [
  ...['ELLIPSIS', 'NORMALIZE_WHITESPACE', 'IGNORE_EXCEPTION_DETAIL', 'DONT_ACCEPT_TRUE_FOR_1', 'DONT_ACCEPT_BLANKLINE'],
  ...['SKIP', 'FAIL_FAST', 'REPORT_UDIFF', 'REPORT_CDIFF', 'REPORT_NDIFF', 'REPORT_ONLY_FIRST_FAILURE'],
];
