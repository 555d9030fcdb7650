// What the examples of a file start with: the project's modules, and the names that a runner hands them.
import { dirname, join } from 'node:path';
import { literalOf, storesOf } from '../../languages/python/tree-bindings.js';
import { definedName, treeOf } from '../../languages/python/tree-outline.js';
import { field } from '../../languages/python/tree.js';
import type { Analysis, Example } from '../../model/index.js';
import { once } from '../../once.js';
import { foldersUp, listing, untilChange } from '../../project/python/folders.js';
import { moduleAt, surroundingsOf, type Surroundings } from '../../project/python/layout.js';
import type { Layout } from '../../project/python/modules.js';
import { definitionsAround } from '../../project/python/source.js';
import { MappedText } from '../../text/mapped-text.js';
import { isAboutOtherVersions } from '../other-versions.js';
import { evaluate, valueOf } from './evaluate.js';
import { findInFile } from './exports.js';
import type { Code, Slot } from './uses.js';
import { bodyOf, definitionsIn, fileScope, type Scope } from './values.js';

export interface Context extends Surroundings {
  /** The top level of the file, if it is a module. Its docstrings see those names. */
  readonly globals: Scope | undefined;
  /** What `conftest.py` files put into pytest's `doctest_namespace`. */
  readonly namespace: ReadonlyMap<string, Slot>;
  /** Whether `given` could lead into the project. It takes no parser to tell. */
  mayGive(name: string): boolean;
  given(name: string, code: Code): Slot | undefined;
  /** Whether an example is in a docstring that is kept in a variable, apart from what it documents. */
  isAttached(example: Example | undefined): boolean;
  /** The code of a scope, in the order in which it runs. */
  codesOf(examples: readonly Example[]): Code[];
}

const filesAbove = untilChange((key) => {
  const [name, folder] = JSON.parse(key) as [string, string];
  return foldersUp(folder).flatMap((each) => (listing(each).has(name) ? join(each, name) : []));
});

const namespaces = new WeakMap<Layout, Map<string, [string, Slot][]>>();

function readNamespace(layout: Layout, path: string): [string, Slot][] {
  const source = layout.read(path);
  if (!source?.text.includes('doctest_namespace[')) return [];
  const file = fileScope(moduleAt(layout, { path, text: source.original }), path)!;
  return source.linesWith(/\bdoctest_namespace\[/g).flatMap((line) => {
    const name = /\[(['"])(\w+)\1\] *=/.exec(line.code)?.[2];
    const value = once(() => {
      const [fixture] = definitionsAround(source, line.start);
      const definition = fixture && definitionsIn(file, definedName(fixture)).at(-1);
      const [store] = treeOf(line).statements.flatMap(storesOf);
      return literalOf(field(store?.target, 'subscript'))
        ? evaluate(store?.value, definition ? bodyOf(definition) : file)
        : undefined;
    });
    return name === undefined ? [] : [[name, { value }] as [string, Slot]];
  });
}

function namespaceAround(layout: Layout, folder: string): Map<string, Slot> {
  if (!namespaces.has(layout)) namespaces.set(layout, new Map());
  const known = namespaces.get(layout)!;
  const paths = filesAbove(JSON.stringify(['conftest.py', folder])).toReversed();
  for (const path of paths) if (!known.has(path)) known.set(path, readNamespace(layout, path));
  return new Map(paths.flatMap((path) => known.get(path)!));
}

/** Sphinx's `doctest_global_setup`, if it is written out. */
function sphinxSetup(layout: Layout, folder: string): string {
  const [path] = filesAbove(JSON.stringify(['conf.py', folder]));
  const text = path === undefined ? '' : (layout.read(path)?.text ?? '');
  return /^doctest_global_setup *= *r?("""|'''|"|')([^]*?)\1/m.exec(text)?.[2]?.replaceAll('\\n', '\n') ?? '';
}

export function contextOf(analysis: Analysis): Context {
  const { layout, holder } = surroundingsOf(analysis, analysis.project, analysis.host === 'python');
  const folder = dirname(analysis.path);
  const globals = holder && !holder.isCompiled ? fileScope(holder, analysis.path) : undefined;
  const namespace = namespaceAround(layout, folder);
  const setup = [holder ? '' : sphinxSetup(layout, folder), analysis.project.settings.python.setup]
    .filter(Boolean)
    .map((text) => ({ example: undefined, source: MappedText.verbatim(text, 0), isExcused: true }));
  const attached = once(
    () => new Set(analysis.passages.flatMap((each) => (each.docstring?.owner === 'variable' ? each.examples : []))),
  );
  const slots = new Map<string, Slot | undefined>();

  function globalSlot(name: string): Slot | undefined {
    if (!slots.has(name)) {
      const member = globals && findInFile(globals, name);
      slots.set(name, member && { member, value: once(() => valueOf(member)) });
    }
    return slots.get(name);
  }

  const isForeign = (code: string): boolean => {
    const top = /^from +([^\s.]+)|^import +([^\s.,]+)[^,]*$/.exec(code)?.findLast(Boolean);
    return top !== undefined && !layout.names.has(top);
  };
  const mayBind = (name: string): boolean =>
    globals?.suite.candidates.get(name)?.some(({ line }) => !isForeign(line.code)) ?? false;
  const hasOwnStars = mayBind('*');

  function codeOf(example: Example): Code {
    const readable = example.kind === 'block' ? example.readable?.source : undefined;
    const isMarked = example.kind === 'block' ? !readable : example.skip !== undefined && !example.noRun;
    const isExcused = isMarked || isAboutOtherVersions(analysis, example.span.start);
    return { example, source: readable ?? example.source, isExcused };
  }

  return {
    layout,
    holder,
    globals,
    namespace,
    mayGive: (name) => namespace.has(name) || mayBind(name) || (hasOwnStars && globalSlot(name) !== undefined),
    given(name, { example }) {
      const slot = namespace.get(name) ?? globalSlot(name);
      if (!slot?.member) return slot;
      // After `import pkg._parts as pk`, examples still take `pk` for the package, which their runner then supplies.
      const { import: found } = slot.member.definitions.at(-1)?.binding ?? {};
      const path = found?.alias ? [...found.module, ...(found.member ? [found.member] : [])] : [];
      if (path.at(-1)?.text.startsWith('_') && slot.value?.()?.kind === 'module') return { value: undefined };
      if (example?.kind !== 'block') return slot;
      // No runner gives a block these names, so a `session` in it is a variable, and not the module of that name.
      const value = slot.value?.();
      const isMeant = value?.kind === 'class' || value?.kind === 'function' || layout.names.has(name);
      return isMeant ? slot : { value: undefined };
    },
    isAttached: (example) => example !== undefined && attached().has(example),
    codesOf(examples) {
      // Sphinx runs set-up first, wherever it stands.
      const isSetup = (example: Example): boolean => example.kind === 'prompt' && example.style === 'testsetup';
      return [...setup, ...[...examples.filter(isSetup), ...examples.filter((each) => !isSetup(each))].map(codeOf)];
    },
  };
}
