import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ESLint as ESLint10 } from 'eslint';
import { ESLint as ESLint9 } from 'eslint9';
import { repository } from '../support/project.js';

/** Each message as `line:column rule`. One that belongs to no rule, such as a parsing error, keeps its text. */
export const brief = (messages) =>
  messages.map(({ line, column, ruleId, message }) => `${line}:${column} ${ruleId ?? message}`);

/** An `eslint.config.mjs` that loads the built plugin as `doctest`. */
export const configFile = (configs: string) =>
  `import doctest from ${JSON.stringify(pathToFileURL(join(repository, 'dist/eslint-plugin.js')))};
export default [${configs}];\n`;

function driver(major: number, ESLint, packageName: string) {
  const open = (cwd: string, overrideConfig, options = {}) =>
    new ESLint({ cwd, overrideConfigFile: true, overrideConfig, ...options });
  return {
    major,
    open,
    /** The result for one file on disk. */
    lintFile: async (cwd: string, config, name: string, options = {}) =>
      (await open(cwd, config, options).lintFiles([name]))[0],
    /** Runs the real command, with the project's own config file. */
    command(cwd: string, ...args: string[]) {
      const bin = join(repository, 'node_modules', packageName, 'bin/eslint.js');
      const env = { ...process.env, NODE_NO_WARNINGS: undefined };
      const run = spawnSync(process.execPath, [bin, '--format', 'json', ...args], { cwd, env, encoding: 'utf8' });
      if (run.stdout === '') throw new Error(`ESLint did not finish:\n${run.stderr}`);
      const messages = JSON.parse(run.stdout).flatMap((result) => result.messages);
      return { status: run.status, stderr: run.stderr, messages, found: brief(messages) };
    },
  };
}

export const eslints = [driver(9, ESLint9, 'eslint9'), driver(10, ESLint10, 'eslint')];

/** The text after a message's fix or suggestion. ESLint counts its range without the byte-order mark. */
export function applied(text: string, { fix }) {
  const mark = text.startsWith('\ufeff') ? 1 : 0;
  return text.slice(0, fix.range[0] + mark) + fix.text + text.slice(fix.range[1] + mark);
}
