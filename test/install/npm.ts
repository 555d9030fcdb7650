import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll } from 'vitest';
import { repository } from '../support/project.js';

/** A user's environment: without what `npm run`, Vitest and a Git hook add, which all point into the checkout. */
export const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) =>
        !/^(?:npm_(?!config_)|npm_config_(?:(?:local_)?prefix|foreground)|VITEST|GIT_|NODE_PATH|FORCE_COLOR)/.test(
          name,
        ),
    ),
  ),
  PATH: process.env.PATH.split(':')
    .filter((folder) => !folder.includes('node_modules'))
    .join(':'),
  NO_COLOR: '1',
};

/** The folder that holds a runtime or a package manager of this version, such as `npm 12`. */
export const toolFolder = (tool: string) => must(repository, 'bash', '.ci/tool', ...tool.split(' ')).trim();

/** Puts these tools first on the path, for the tests of the enclosing `describe`. */
export function useTools(...tools: string[]) {
  let before: string;
  beforeAll(() => {
    before = env.PATH;
    env.PATH = [...tools.map(toolFolder), before].join(':');
    for (const [name, major] of tools.map((tool) => tool.split(' '))) {
      const version = must(tmpdir(), name, '--version');
      if (!version.replace('v', '').startsWith(`${major}.`)) throw new Error(`${name} is ${version}, not ${major}`);
    }
  });
  afterAll(() => void (env.PATH = before));
}

export function run(cwd: string, command: string, ...args: string[]) {
  const { status, stdout, stderr, error } = spawnSync(command, args, { cwd, env, encoding: 'utf8', timeout: 600_000 });
  if (error) throw error;
  return { status, stdout, stderr };
}

/** The output of a command that has to succeed. */
export function must(cwd: string, command: string, ...args: string[]) {
  const { status, stdout, stderr } = run(cwd, command, ...args);
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} exited with ${status}:\n${stdout}${stderr}`);
  return stdout;
}

export const install = (cwd: string, ...args: string[]) =>
  must(cwd, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', ...args);

export function write(folder: string, files: Record<string, string>) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

/** The URL of a new repository that holds the working tree, so that uncommitted changes are tried too. */
export function gitUrlOfSnapshot(folder: string) {
  const names = must(repository, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const name of names) {
    if (name !== '' && existsSync(join(repository, name))) cpSync(join(repository, name), join(folder, name));
  }
  const author = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgsign=false'];
  must(folder, 'git', 'init');
  must(folder, 'git', 'add', '.');
  must(folder, 'git', ...author, 'commit', '-m', 'Snapshot');
  return `git+${pathToFileURL(folder)}`;
}
