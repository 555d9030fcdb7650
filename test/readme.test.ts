import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { rules } from '../core/index.js';
import { plainEnv } from './cli/run-cli.js';
import { cliPath } from './support/project.js';

const readme = readFileSync('README.md', 'utf8');

test('the commands on the first screen print what it shows', () => {
  const [, ...commands] = /```console\n([^]*?)```/.exec(readme)![1]!.split('$ doctest-lint ');
  expect(commands).toHaveLength(2);
  for (const command of commands) {
    const [args, ...shown] = command.split('\n');
    const { stdout } = spawnSync(process.execPath, [cliPath, ...args!.split(' ')], { encoding: 'utf8', env: plainEnv });
    expect(stdout).toBe(shown.join('\n'));
  }
});

test('the table of rules has each with its default', () => {
  const rows = [...readme.matchAll(/^\| \[`([\w-]+)`\]\S+ \| (\w+)/gm)].map(([, id, severity]) => [id, severity]);
  expect(Object.fromEntries(rows)).toEqual(Object.fromEntries(rules.map((rule) => [rule.id, rule.defaultSeverity])));
});

test('every link in the manual leads to a page and a heading', () => {
  const proseOf = (page: string) => readFileSync(page, 'utf8').replace(/^(`{3,})[^]*?^\1$/gm, '');
  const anchorsOf = (page: string) =>
    [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title!
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const pages = readdirSync('docs', { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.md'));
  const broken = ['README.md', ...pages.map((name) => join('docs', name))].flatMap((page) =>
    [
      ...proseOf(page)
        .replace(/`[^`\n]*`/g, '')
        .matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]*))?\)/g),
    ].flatMap(([link, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return existsSync(target) && (!anchor || anchorsOf(target).includes(anchor)) ? [] : [`${page} ${link}`];
    }),
  );
  expect(broken).toEqual([]);
});
