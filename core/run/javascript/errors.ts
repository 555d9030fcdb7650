// What an error means for the example that it ended.
import { basename, dirname } from 'node:path';
import type { Analysis } from '../../model/index.js';
import { fieldsOf } from '../../project/javascript/files.js';
import { isScript, isTypeScript, splitSpecifier, staticResolver } from '../../project/javascript/index.js';
import { sourceText } from '../../project/sources.js';
import { brief } from '../failures.js';
import { isTakenAsGiven } from '../taken-as-given.js';
import { isShortAlias, setupLineFor } from './aliases.js';
import { contextNeed } from './context.js';
import { entriesOf } from './entries.js';
import { judgeMissingName } from './missing-names.js';
import { newerMember } from './newer-runtime.js';
import type { Event, Noticed, Plan, Thrown } from './protocol.js';
import { isDocument } from './selection.js';
import { calleesOf, namesUsedAtOnce, statementAt } from './statements.js';
import type { Unit } from './unit.js';

export const messageLength = 200;

/** A failure in words. */
export interface Fault {
  readonly message: string;
  /** Names a cause that many examples share. */
  readonly cause?: string | undefined;
  /** Set if the project is not ready for a run, to the reason why the other examples with this cause are unchecked. */
  readonly unready?: string | undefined;
}

export type Lacking = Extract<Event, { type: 'lacking' }>;

export interface Circumstances {
  readonly plan: Plan;
  readonly unit: Unit;
  readonly offset: number;
  readonly scope: readonly Unit[];
  readonly lacking: Lacking | undefined;
  readonly noticed: Noticed | undefined;
}

const unbuilt = (why: string): Fault => ({
  message: `${why}. Build it, then run its examples`,
  cause: 'build',
  unready: 'the project needs its own build step',
});

function isDeclared({ path }: Analysis, specifier: string): boolean {
  const { name = specifier } = splitSpecifier(specifier) ?? {};
  const lists = staticResolver()
    .ownPackages(path)
    .flatMap(({ fields }) => Object.entries(fields).filter(([key]) => /dependencies$|^imports$/i.test(key)));
  return lists.some(([, list]) => name in Object(list));
}

/** ES5 has no classes, so what TypeScript or Bublé makes of them can be called without `new`. */
function compilesClassesAway({ path }: Analysis, { entries: [entry] }: Plan): boolean {
  const source = entry?.path ?? path;
  const { target } = staticResolver().tsconfig(dirname(source))?.options ?? {};
  const tools = Object.keys(fieldsOf(staticResolver().packageAround(source)?.fields.devDependencies));
  return (
    (isTypeScript(source) && typeof target === 'string' && /^es[35]$/i.test(target)) ||
    tools.some((name) => /\bbuble\b/.test(name))
  );
}

/** The fault of a module that does not load. */
export function loadFault(
  analysis: Analysis,
  subject: string,
  { description, frames: [frame], obstacle }: Thrown,
): Fault {
  if (obstacle?.kind === 'build') return unbuilt(obstacle.what);
  if (obstacle && !isDeclared(analysis, obstacle.what)) {
    const message = `${subject}it imports \`${obstacle.what}\`, which no manifest declares. If that is an alias, the project needs its own build step`;
    return { message, cause: 'build', unready: `\`${obstacle.what}\` is neither declared nor installed` };
  }
  if (obstacle) {
    const message = `${subject}it imports \`${obstacle.what}\`, which is not installed. Install the project's dependencies`;
    return { message, cause: 'dependencies', unready: `\`${obstacle.what}\` is not installed` };
  }
  const path = frame && 'path' in frame ? frame.path : undefined;
  if (path !== undefined && description.startsWith('SyntaxError')) {
    const needsCompiler = !isScript(path) || /^[\s/*]*@flow\b/m.test(sourceText(path) ?? '');
    if (needsCompiler) return unbuilt(`The project needs its own build step, which compiles ${basename(path)}`);
  }
  const cause =
    path === undefined || description.startsWith('ReferenceError') ? description : `${path}\n${description}`;
  return { message: subject + brief(description, messageLength), cause };
}

const aliasCause = ({ project }: Analysis, name: string): string => `alias ${name} ${project.root}`;

/** The fault of a scope that takes the library's alias for granted. */
export function aliasFault(
  analysis: Analysis,
  { plan, scope, lacking }: Circumstances,
  name: string,
): Fault | undefined {
  const line = lacking?.names.includes(name) && setupLineFor(analysis, plan.settingsPath, scope, name, lacking.offers);
  if (!line) return undefined;
  const given = analysis.project.settings.javascript.setup.trim();
  const setting = `"javascript": { "setup": ${JSON.stringify(given === '' ? line : `${given}\n${line}`)} }`;
  return {
    message: `The examples take \`${name}\` for the library, and nothing defines it. Add to the settings: ${setting}`,
    cause: aliasCause(analysis, name),
    unready: `it takes \`${name}\` for the library, which the setting \`javascript.setup\` can supply`,
  };
}

/** Why a statement could not have run to its end anyway: it holds a placeholder that it did not get to. */
function sketchReason(analysis: Analysis, { unit, offset, scope, lacking }: Circumstances): string | undefined {
  const statement = statementAt(unit, offset);
  if (!statement || !lacking || lacking.thrown) return undefined;
  // What is called may have a stand-in, as `test` has.
  const called = calleesOf(statement).map(([root]) => root);
  const names = namesUsedAtOnce(unit, statement).filter(
    (name) => lacking.names.includes(name) && !called.includes(name),
  );
  const { offers } = lacking;
  return names
    .map((name) => judgeMissingName(analysis, { name, unit, offset, scope, offers }))
    .find(({ reason, isForeign }) => reason && !isForeign)?.reason;
}

/** The fault that an error shows, or the reason why it shows none. */
export function judgeError(
  analysis: Analysis,
  circumstances: Circumstances,
  thrown: Thrown,
): Fault | { reason: string } {
  const { unit, offset, scope, lacking, noticed } = circumstances;
  const { unknownName: name, description, frames } = thrown;
  const uncaught = `Uncaught ${brief(description, messageLength)}`;

  if (name === undefined) {
    const reason = contextNeed(analysis, scope, thrown, noticed) ?? sketchReason(analysis, circumstances);
    if (reason !== undefined) return { reason };
    if (thrown.isOnLoad)
      return loadFault(analysis, thrown.obstacle ? 'The library does not load: ' : 'Uncaught ', thrown);
    if (
      /^TypeError: Class constructor .* without 'new'/.test(description) &&
      compilesClassesAway(analysis, circumstances.plan)
    )
      return unbuilt('The project needs its own build step, which turns its classes into functions');
    const member = newerMember(thrown, noticed, []);
    if (member !== undefined) {
      const message = `The library uses \`${member}\`, which Node ${process.versions.node} lacks. Run its examples with a newer Node`;
      return { message, cause: 'runtime', unready: `the library needs \`${member}\`, which only a newer runtime has` };
    }
    // A global that the library lacks, such as `window`, stops every example that comes by.
    const isShared = description.startsWith('ReferenceError') && frames[0] !== undefined && 'path' in frames[0];
    return { message: uncaught, cause: isShared ? description : undefined };
  }

  const alias = aliasFault(analysis, circumstances, name);
  if (alias) return alias;
  const { reason, meant, isForeign } = judgeMissingName(analysis, {
    name,
    unit,
    offset,
    scope,
    offers: lacking?.offers ?? [],
  });
  if (reason !== undefined && isForeign) return { reason };
  // The name may be one that the entry exports.
  if (lacking?.thrown && lacking.names.includes(name))
    return loadFault(
      analysis,
      `\`${name}\` is not defined, and the entry of the package does not load: `,
      lacking.thrown,
    );
  if (reason !== undefined) return { reason };
  if (meant !== undefined) return { message: `${uncaught}. Did you mean \`${meant}\`?` };
  const sketch = isDocument(analysis) ? sketchReason(analysis, circumstances) : undefined;
  if (sketch !== undefined) return { reason: sketch };
  const why = entriesOf(analysis).unbuilt;
  if (why !== undefined) return unbuilt(why);
  return {
    message: `${uncaught}. If all examples take \`${name}\` as given, the setting \`javascript.setup\` supplies it`,
    cause:
      isShortAlias(name) || (!isDocument(analysis) && isTakenAsGiven(analysis, name))
        ? aliasCause(analysis, name)
        : undefined,
  };
}
