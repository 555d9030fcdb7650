// What a newer runtime has. `npm run data` writes the table: an owner, with its new members and '' if it is new itself.
import table from './newer-runtimes.json' with { type: 'json' };
import type { Noticed, Thrown } from './protocol.js';

const membersOf = new Map<string, readonly string[]>(Object.entries(table));

/** Whether a global or a module of Node is newer than some Node that is supported. */
export const isNewer = (name: string): boolean => membersOf.get(name)?.includes('') ?? false;

/** The member that was called, and that was not there. */
function missingMember({ description }: Thrown): string | undefined {
  return /^TypeError: .*?([\w$]+)\)? is not a (?:function|constructor)/.exec(description)?.[1];
}

const pathsTo = (member: string | undefined): string[] =>
  [...membersOf].flatMap(([owner, members]) => (member && members.includes(member) ? [`${owner}.${member}`] : []));

/** The members of built-in objects that an error may be about. Only a run with traps on them tells. */
export const suspectedMembers = (thrown: Thrown): string[] =>
  pathsTo(missingMember(thrown)).filter((path) => !path.startsWith('node:'));

/**
 * The member of a built-in object or module that an error is about, if a newer runtime has it.
 * @param specifiers what the examples of the scope import
 */
export function newerMember(
  thrown: Thrown,
  noticed: Noticed | undefined,
  specifiers: readonly string[],
): string | undefined {
  const [, module, name] = /^SyntaxError: The module '(.+)' has no export named '(.+)'$/.exec(thrown.description) ?? [];
  const modules = (module === undefined ? specifiers : [module]).map((each) => each.replace(/^(?:node:)?/, 'node:'));
  const member = name ?? missingMember(thrown);
  return pathsTo(member).find((path) => noticed?.trapped?.includes(path) || modules.includes(path.split('.')[0]!));
}
