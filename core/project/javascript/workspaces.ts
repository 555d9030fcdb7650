import { join } from 'node:path';
import { attempt } from '../../attempt.js';
import { lazy } from '../../installation.js';
import { fieldsOf, namesIn, readFields, stringsOf, type Files } from './files.js';
import { pathFrom } from './paths.js';
import type { Package } from './resolution.js';

const picomatch = lazy<typeof import('picomatch')>('picomatch');

const semver = lazy<typeof import('semver')>('semver');

/** How many folders a `**` stands for at most. It also ends a circle of links. */
const maxDepth = 5;

/** The folders that a workspace of npm, Yarn, pnpm, Deno or Lerna names, if its root is `root`. */
export function findMemberFolders(root: string, packages: readonly Package[], files: Files): string[] {
  const declared = [
    ...packages.flatMap(({ fields: { workspaces, workspace } }) =>
      [workspaces, fieldsOf(workspaces).packages, workspace, fieldsOf(workspace).members].flatMap(stringsOf),
    ),
    ...pnpmPatterns(files.text(join(root, 'pnpm-workspace.yaml')) ?? ''),
  ];
  const lerna = packages.length > 0 ? readFields(join(root, 'lerna.json'), files) : undefined;
  const lernaDefault = lerna && declared.length === 0 ? ['packages/*'] : [];
  const patterns = [...declared, ...stringsOf(lerna?.packages ?? lernaDefault)];
  const tidy = (pattern: string): string => pattern.replace(/^!?(?:\.\/)?|\/+$/g, '');
  const exclusions = patterns.filter((pattern) => pattern.startsWith('!')).map(tidy);
  const folders = patterns
    .filter((pattern) => !pattern.startsWith('!'))
    .flatMap((pattern) => expand(root, tidy(pattern).split('/'), files, maxDepth));
  return [...new Set(folders)].filter((folder) => !exclusions.some((glob) => matches(pathFrom(root, folder), glob)));
}

/** Whether a package depends on a published version of a member, which no package manager would link to the member. */
export function asksForOtherVersion({ fields }: Package, member: Package): boolean {
  const declared = { ...fieldsOf(fields.devDependencies), ...fieldsOf(fields.dependencies) };
  const [range] = stringsOf(declared[member.name ?? '']);
  const [version] = stringsOf(member.fields.version);
  // Version 0.0.0 stands for one that is set on release.
  if (!range || !version || !/^[~^<>=]*\d/.test(range) || range.endsWith(version) || version.startsWith('0.0.0'))
    return false;
  const { satisfies, validRange } = semver();
  return validRange(range) !== null && !satisfies(version, range, { includePrerelease: true });
}

const matches = (text: string, glob: string): boolean =>
  glob === '*' || (attempt(() => picomatch().isMatch(text, glob)) ?? false);

function expand(folder: string, [segment, ...rest]: readonly string[], files: Files, depth: number): string[] {
  if (!files.isFolder(folder)) return [];
  if (segment === undefined) return [folder];
  if (!/[*?{[(]/.test(segment)) return expand(join(folder, segment), rest, files, depth);
  const names = namesIn(folder, files).filter((name) => name !== 'node_modules' && !name.startsWith('.'));
  if (segment !== '**')
    return names.flatMap((name) => (matches(name, segment) ? expand(join(folder, name), rest, files, depth) : []));
  const deeper =
    depth > 0 ? names.flatMap((name) => expand(join(folder, name), ['**', ...rest], files, depth - 1)) : [];
  return [...expand(folder, rest, files, depth), ...deeper];
}

/**
 * The list under `packages` in `pnpm-workspace.yaml`, in either of YAML's styles.
 *
 * @example
 * pnpmPatterns("packages:\n  - libs # ours\n  - '!libs/old'\ncatalog:\n") // => ['libs', '!libs/old']
 */
function pnpmPatterns(yaml: string): string[] {
  const text = yaml.replace(/(?:^|[ \t])#.*/gm, '').replaceAll('\r', '');
  const [, flow, block] = /^["']?packages["']?:\s*?(?:\[([^\]]*)\]|\n((?:[ \t-].*\n?|\n)*))/m.exec(text) ?? [];
  const items = flow?.match(/"[^"]*"|'[^']*'|[^\s,]+/g) ?? block?.match(/(?<=^[ \t]*-[ \t]+)\S.*/gm) ?? [];
  return items.map((item) => item.trim().replace(/^(["'])(.*)\1$/, '$2'));
}
