// Lacks context: what an example's own code needs, and this machine does not have.
import { basename, dirname, resolve } from 'node:path';
import type { Node } from 'oxc-parser';
import { lazy } from '../../installation.js';
import { nodesOf } from '../../languages/javascript/tree.js';
import type { Analysis } from '../../model/index.js';
import { isRelative, staticResolver } from '../../project/javascript/index.js';
import { isWithin } from '../../project/javascript/paths.js';
import { isNewer, newerMember } from './newer-runtime.js';
import type { Noticed, Thrown } from './protocol.js';
import { isDocument } from './selection.js';
import { chainOf, statementAt } from './statements.js';
import type { Unit } from './unit.js';

const globals = lazy<typeof import('globals')>('globals');

const platforms = [
  ['browser', 'a browser'],
  ['worker', 'a web worker'],
  ['serviceworker', 'a service worker'],
  ['denoBuiltin', 'Deno'],
  ['bunBuiltin', 'Bun'],
  ['webextensions', 'a browser extension'],
  ['amd', 'an AMD loader'],
  ['jquery', 'a page with jQuery'],
] as const;

const needsNewer = (name: string): string => `it needs \`${name}\`, which only a newer runtime has`;
export const needsBrowser = (name: string): string => `it needs the \`${name}\` of a browser`;

/** Why a global is not defined, if another runtime has it. */
export function platformNeed(name: string): string | undefined {
  if (isNewer(name)) return needsNewer(name);
  const [, platform] = platforms.find(([key]) => Object.hasOwn(globals()[key], name)) ?? [];
  return platform && `it needs the \`${name}\` of ${platform}`;
}

/** The specifiers that the examples of a scope import or require. */
export const specifiersOf = (scope: readonly Unit[]): string[] =>
  scope
    .flatMap(({ program }) => (program ? [...nodesOf(program)] : []))
    .flatMap((node) => {
      const isRequire = node.type === 'CallExpression' && chainOf(node.callee).join() === 'require';
      const source = isRequire
        ? node.arguments[0]
        : /^Import(?:Declaration|Expression)$/.test(node.type) && 'source' in node
          ? node.source
          : undefined;
      return source?.type === 'Literal' && typeof source.value === 'string' ? [source.value] : [];
    });

/** Whether the example's own code threw an error, and not the library. */
export const isOwn = ({ frames: [first] }: Thrown): boolean => first === undefined || 'task' in first;

/** A string that is cut short, such as `'0x...'`, among the statements that lead to an error. */
export function placeholderIn(statements: readonly Node[]): string | undefined {
  const texts = statements.flatMap((statement) =>
    [...nodesOf(statement)].map((node) => node.type === 'Literal' && node.value),
  );
  return texts.find((text): text is string => typeof text === 'string' && /^\w*(?:\.\.\.|…)\w*$/.test(text));
}

/** Code that imports the package by its name is the reader's, and so are the files beside it. */
function isReadersCode({ path }: Analysis, scope: readonly Unit[]): boolean {
  return specifiersOf(scope).some((each) => !isRelative(each) && staticResolver().resolve(each, path).kind === 'file');
}

/** A page may show a file of some other folder. Its imports then lead out of the project. */
function leadsOut(analysis: Analysis, specifier: string): boolean {
  const { path } = analysis;
  const packages = staticResolver().ownPackages(path);
  const target = resolve(dirname(path), specifier);
  return isDocument(analysis) && packages.length > 0 && !packages.some(({ folder }) => isWithin(folder, target));
}

export const needsArguments = 'it needs the arguments of a command line';

/** Whether the statement at an offset reads `process.argv`. */
export function readsArguments(unit: Unit, offset: number): boolean {
  const statement = statementAt(unit, offset);
  return !!statement && [...nodesOf(statement)].some((node) => chainOf(node).join('.') === 'process.argv');
}

export const needsServer = 'it needs a server that is out of reach';

/** Whether text is Node's error for a request that got no answer, or its message. */
export const showsFailedFetch = (text: string): boolean => /^['"]?(?:TypeError: )?fetch failed['"]?$/.test(text);

const unreachable = new Set(['ENOTFOUND', 'EAI_AGAIN', 'ECONNREFUSED', 'ENETUNREACH', 'EHOSTUNREACH', 'ETIMEDOUT']);

/** Why an error other than a missing name says nothing against its example. */
export function contextNeed(
  analysis: Analysis,
  scope: readonly Unit[],
  thrown: Thrown,
  noticed: Noticed | undefined,
): string | undefined {
  const { description, frames, unknownPackage, unknownFile, system, isOnLoad } = thrown;
  if (unknownPackage?.startsWith('node:')) return isNewer(unknownPackage) ? needsNewer(unknownPackage) : undefined;
  if (unknownPackage !== undefined) return `it imports \`${unknownPackage}\`, which is not installed`;
  if (unknownFile !== undefined && (isReadersCode(analysis, scope) || leadsOut(analysis, unknownFile)))
    return `it imports \`${unknownFile}\`, which is a file of the reader's`;
  const isForDeno = (): boolean =>
    staticResolver()
      .ownPackages(analysis.path)
      .some(({ isDeno }) => isDeno);
  if (description === 'ReferenceError: Deno is not defined' && isForDeno())
    return 'the project is for Deno, and the library needs its `Deno`';
  if (isOnLoad) return undefined;

  const member = newerMember(thrown, noticed, specifiersOf(scope));
  if (member !== undefined) return isOwn(thrown) ? needsNewer(member) : undefined;
  // Whoever makes the request, the fault is in the network.
  if (showsFailedFetch(description) || unreachable.has(system?.code ?? '')) return needsServer;

  const isSpeltOut = (text: string): boolean => scope.some((unit) => unit.text.includes(text));
  const address = /^TypeError: Failed to parse URL from ([./].*)/.exec(description)?.[1];
  if (address !== undefined && (frames.every((frame) => 'task' in frame) || isSpeltOut(address)))
    return `it needs a browser, and a server for \`${address}\``;
  const file = system?.code === 'ENOENT' && system.path ? basename(system.path) : '';
  return file !== '' && isSpeltOut(file) ? `it needs the file \`${file}\`, which is not here` : undefined;
}
