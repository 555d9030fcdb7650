import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { makeProject, repository, serverPath } from '../support/project.js';

/** Where install.sh puts the editors. */
export const cache = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'doctest-lint');

export const here = join(repository, 'test/editors');

/** Each holds a flag in the wrong case and a stale output, both after characters that editors count differently. */
export const faulty = {
  'shout.js': `/**
 * >>> shout('é😀') // doctest: +ellipsis
 * 'é😀?'
 */
export const shout = (text) => text + '!';
`,
  'shout.py': `def shout(text):
    """
    >>> shout('é😀')  # doctest: +ellipsis
    'é😀?'
    """
    return text + '!'
`,
};
export type FaultyName = keyof typeof faulty;
export const faultyNames = Object.keys(faulty) as FaultyName[];

export const mended = (name: FaultyName) => faulty[name].replace('ellipsis', 'ELLIPSIS').replace('?', '!');

/** Appends a word to the file `ran` twice for each run: it has a stale output, which a second process confirms. */
export const witness = `import { appendFileSync } from 'node:fs';
/**
 * >>> note('opened ')
 * >>> 1 + 1
 * 3
 */
export const note = (word) => appendFileSync(new URL('ran', import.meta.url), word);
`;

export const read = (root: string, name: string) => readFileSync(join(root, name), 'utf8');

/** An environment with an empty home folder, and the server on the path as after a global install. */
export function userEnvironment() {
  const home = makeProject({
    'bin/doctest-language-server': `#!/bin/sh\nexec '${process.execPath}' '${serverPath}' "$@"\n`,
  });
  chmodSync(join(home, 'bin/doctest-language-server'), 0o755);
  return { HOME: home, LANG: 'C.UTF-8', PATH: [join(home, 'bin'), process.env.PATH].join(delimiter) };
}

/** Runs an editor on a script that exits with 0 only if all its checks hold. */
export async function drive(program: string, args: string[], cwd: string) {
  const env = { ...userEnvironment(), MAIN_SERVER: join(here, 'main-server.js') };
  const child = spawn(program, args, { cwd, env, stdio: ['ignore', 'pipe', 'pipe'] });
  onTestFinished(() => void child.kill('SIGKILL'));
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8').on('data', (part) => (output += part));
  const [code] = await once(child, 'close');
  expect(code, output).toBe(0);
  return output;
}

/** Each has an example that uses a function of another module, and completes a member of its result. */
export const linked = {
  'use.js': `// first
import { makeBox } from './böx.js';
/**
 * @example
 * const side = 6 * 7;
 * makeBox('😀').ar
 */
export const use = makeBox;
`,
  'böx.js': `\n/** Makes a box. */\nexport function makeBox(label) {\n  return { area: 4 };\n}\n`,
  'use.py': `# first
"""
>>> side = 6 * 7
>>> from box import makeBox
>>> makeBox('😀').ar
"""
`,
  'box.py': `from __future__ import annotations

def makeBox(label) -> Box:
    """Makes a box."""
    return Box()

class Box:
    area = 4
`,
};
export const linkedNames = ['use.js', 'use.py'] as const;
