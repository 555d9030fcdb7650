import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cliPath, makeProject } from '../support/project.js';

/** The variables that would change the output are cleared, so that tests hold in CI too. */
export const plainEnv = { ...process.env, NO_COLOR: '', FORCE_COLOR: '', GITHUB_WORKSPACE: '' };

/** A folder of `files`, and the real command to run in it. */
export function inProject(files: Record<string, string | Uint8Array>, env: Record<string, string> = {}) {
  const cwd = makeProject(files);
  function pipe(input: string | Buffer, ...args: string[]) {
    const options = { cwd, input, env: { ...plainEnv, ...env }, maxBuffer: 2 ** 28 };
    const { status, stdout, stderr } = spawnSync(process.execPath, [cliPath, ...args], options);
    return { status, stdout: stdout.toString(), stderr: stderr.toString() };
  }
  const cli = (...args: string[]) => pipe('', ...args);
  function json(...args: string[]) {
    const { status, stdout, stderr } = cli('--format', 'json', ...args);
    const report = JSON.parse(stdout);
    const found: string[] = report.findings.map(
      (each: Record<string, string>) => `${each.file}:${each.line} ${each.rule}`,
    );
    return { status, stderr, found, ...report };
  }
  const bytes = (name: string) => readFileSync(join(cwd, name));
  return { cwd, cli, pipe, json, bytes, read: (name: string) => bytes(name).toString() };
}

export const faulty = '>>>1 + 1\n2\n';
export const mended = '>>> 1 + 1\n2\n';

/** A module with one passage for each of the claims. */
export const claiming = (...claims: string[]) =>
  claims
    .map((claim, index) => `/**\n * @example\n * ${claim}\n */\nexport const f${index} = () => ${index};\n`)
    .join('');
