// Tells what a decorator does: from its name if it is Python's, and from its body if it is the project's.
import { argumentsOf, wordsIn } from '../../languages/python/tree-bindings.js';
import { everyLine, treeOf, type Line } from '../../languages/python/tree-outline.js';
import { descendants, field, type Node } from '../../languages/python/tree.js';
import { isString } from '../../project/python/suite.js';
import { effectOfStandard, type Effect } from './standard.js';
import { bodyOf, definitionsIn, isDef, returnsOf, signatureOf, type Definition, type Evaluate } from './values.js';

/** The lines of a function, inner functions included, that mention a name. */
const linesWith = ({ scope, binding }: Definition, name: string): Line[] =>
  everyLine(scope.source.text, binding.line.body).filter(
    (line) => !isString(line) && wordsIn(line.code).includes(name),
  );

const withoutCast = (node: Node): Node =>
  (node.type === 'call' && /\bcast$/.test(field(node, 'function')!.text) && argumentsOf(node)[1]) || node;

/** The function in the body of `outer` that a returned value names. */
function innerFunction(outer: Definition, returned: Node): Definition | undefined {
  const found = definitionsIn(bodyOf(outer), returned.text);
  return found.length === 1 && isDef(found[0]!) ? found[0] : undefined;
}

/** Whether all that a wrapper does with its keywords is to hand them to `wrapped`. */
function forwardsKeywords(wrapper: Definition, wrapped: string): boolean {
  const parameters = signatureOf(wrapper) ?? [];
  const rest = parameters.find(({ kind }) => kind === '**')?.name.text;
  if (rest === undefined || !wrapper.binding.decorators.every(({ code }) => /\bwraps\(/.test(code))) return false;
  if (parameters.some(({ kind, name }) => (kind === 'either' || kind === 'keyword') && name.text !== 'self'))
    return false;
  const nodes = linesWith(wrapper, rest).flatMap((line) =>
    treeOf(line).statements.flatMap((each) => descendants(each)),
  );
  const forwards = nodes.filter(
    (node) => field(node, 'function')?.text === wrapped && argumentsOf(node).some(({ text }) => text === `**${rest}`),
  );
  const uses = nodes.filter(({ type, text }) => type === 'identifier' && text === rest);
  return forwards.length > 0 && forwards.length === uses.length;
}

/** Whether a function only returns a class, files it away, or touches attributes that it names. */
function leavesAlone(decorator: Definition, name: string): boolean {
  const harmless = new RegExp(String.raw`\b${name}\.(?!__dict__)|^return ${name}$|\] *= *${name}$`, 'g');
  return linesWith(decorator, name).every(({ code }) => !wordsIn(code.replace(harmless, ' ')).includes(name));
}

/** The effect of a function whose parameter at `index` is what it decorates. */
function effectOfBody(decorator: Definition, index: number, isClass: boolean): Effect | undefined {
  const name = signatureOf(decorator)?.[index]?.name.text;
  if (name === undefined || decorator.binding.decorators.length > 0) return undefined;
  const returned = returnsOf(decorator).map(withoutCast);
  if (returned.length === 0 || bodyOf(decorator).suite.bindings(name).length > 0) return undefined;
  const others = returned.filter(({ text }) => text !== name);
  if (others.length === 0) return !isClass || leavesAlone(decorator, name) ? 'same' : undefined;
  const wrappers = others.map((node) => innerFunction(decorator, node));
  return !isClass && wrappers.every((each) => each && forwardsKeywords(each, name)) ? 'wraps' : undefined;
}

function effectOfFactory(factory: Definition, isClass: boolean): Effect | undefined {
  const effects = returnsOf(factory).map((node) => {
    const inner = innerFunction(factory, withoutCast(node));
    return inner && effectOfBody(inner, 0, isClass);
  });
  return new Set(effects).size === 1 && factory.binding.decorators.length === 0 ? effects[0] : undefined;
}

function effectOf(line: Line, { scope, binding }: Definition, evaluate: Evaluate): Effect | undefined {
  if (/\.(?:setter|getter|deleter)$/.test(line.code)) return 'property';
  const isClass = binding.line.keyword === 'class';
  // Arguments can be long, and tell nothing.
  const [, path, call] = /^([\w.]+)(\(.*\))?$/s.exec(line.code) ?? [];
  const value = path ? evaluate(treeOf({ ...line, code: path }).statements[0]?.children[0], scope) : undefined;
  if (value?.kind === 'foreign') return effectOfStandard(value.name);
  if (value?.kind === 'function' && !value.receiver && !value.isDoubtful) {
    const decorator = value.definitions.at(-1)!;
    return call ? effectOfFactory(decorator, isClass) : effectOfBody(decorator, 0, isClass);
  }
  const method =
    value?.kind === 'class' && call ? definitionsIn(bodyOf(value.definition), '__call__').at(-1) : undefined;
  return method && isDef(method) ? effectOfBody(method, 1, isClass) : undefined;
}

/** The effect of each decorator of a `def` or a `class`: undefined where it is not known. */
export const effectsOn = (definition: Definition, evaluate: Evaluate): (Effect | undefined)[] =>
  definition.binding.decorators.map((line) => effectOf(line, definition, evaluate));
