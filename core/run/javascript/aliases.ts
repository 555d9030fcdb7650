import { dirname } from 'node:path';
import { nodesOf } from '../../languages/javascript/tree.js';
import type { Analysis } from '../../model/index.js';
import { staticResolver } from '../../project/javascript/index.js';
import { pathFrom } from '../../project/javascript/paths.js';
import type { Offer } from './protocol.js';
import type { Unit } from './unit.js';

/** The members that the examples of a scope read from a name. */
function membersRead(scope: readonly Unit[], name: string): string[] {
  const nodes = scope.flatMap(({ program, free }) => (program && free.has(name) ? [...nodesOf(program)] : []));
  return nodes.flatMap((node) =>
    node.type === 'MemberExpression' && node.object.type === 'Identifier' && node.object.name === name && !node.computed
      ? [node.property.name]
      : [],
  );
}

/** `_`, `$` or `R`. */
export const isShortAlias = (name: string): boolean => /^[_$A-Z]{1,2}$/.test(name);

/** One of those, or the start or the initials of the package's name. Any other name may be the reader's own. */
function looksLikeAlias(name: string, packageName: string): boolean {
  const words = packageName.toLowerCase().match(/[a-z\d]+/g) ?? [];
  const initials = words.map(([letter]) => letter).join('');
  const isCutShort = [...words, words.join('')].some((word) => word.startsWith(name.toLowerCase()));
  return isShortAlias(name) || isCutShort || name === initials;
}

/** The line of `javascript.setup` that supplies a name, if the examples use it for the library as a whole. */
export function setupLineFor(
  { path, project }: Analysis,
  settingsPath: string,
  scope: readonly Unit[],
  name: string,
  offers: readonly Offer[],
): string | undefined {
  const resolver = staticResolver();
  const packageName = (resolver.libraryOf(path) ?? resolver.packageAround(path))?.name;
  if (!looksLikeAlias(name, packageName ?? project.settings.packages[0] ?? '')) return undefined;
  const members = membersRead(scope, name);
  const share = (names: readonly string[]): number =>
    members.filter((each) => names.includes(each)).length / members.length;
  const offer = offers.find(({ named, ofDefault }) => share(named) >= 0.5 || share(ofDefault) >= 0.5);
  if (!offer) return undefined;
  const binding = share(offer.ofDefault) >= share(offer.named) ? name : `* as ${name}`;
  return `import ${binding} from '${pathFrom(dirname(settingsPath), offer.path).replace(/^(?!\.\.\/)/, './')}'`;
}
