// ESLint rules for the direction of imports. Unlike `import/no-cycle`, they count imports of types too.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import ts from 'typescript';

const targetOf = (importer, specifier) => resolve(dirname(importer), specifier.replace(/\.js$/, '.ts'));

const scanned = new Map();

/** The files of the project that a saved file imports. */
function importsOf(path) {
  if (!path.endsWith('.ts') || !existsSync(path)) return [];
  const stamp = statSync(path).mtimeMs;
  if (scanned.get(path)?.stamp !== stamp) {
    const specifiers = ts.preProcessFile(readFileSync(path, 'utf8')).importedFiles.map(({ fileName }) => fileName);
    const targets = specifiers.filter((name) => name.startsWith('.')).map((name) => targetOf(path, name));
    scanned.set(path, { stamp, targets });
  }
  return scanned.get(path).targets;
}

/** The shortest chain of imports from one file to another, if there is one. */
function chainBetween(from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [path, chain] of chains) {
    if (path === to) return chain;
    for (const next of importsOf(path)) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return undefined;
}

/** A listener that reports what `problemWith` says of each file that is imported by a relative path. */
function onImport(context, problemWith) {
  return {
    'ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration, ImportExpression, TSImportType'({ source }) {
      if (typeof source?.value !== 'string' || !source.value.startsWith('.')) return;
      const message = problemWith(targetOf(context.filename, source.value));
      if (message) context.report({ node: source, message });
    },
  };
}

const order = {
  meta: { schema: [{ type: 'object' }] },
  create(context) {
    const [{ root, rooms }] = context.options;
    const nameOf = (path) => relative(root, path).replaceAll(sep, '/');
    const levelOf = (path) => rooms.findIndex((room) => `${nameOf(path)}/`.startsWith(`${room}/`));
    const own = levelOf(context.filename);
    return onImport(context, (target) => {
      const level = levelOf(target);
      if (level < 0 && nameOf(target).startsWith('core/')) return `${nameOf(target)} is in no room.`;
      return own >= 0 && level > own ? `${rooms[own]} is below ${rooms[level]}, and may not import it.` : undefined;
    });
  },
};

const noCircle = {
  create: (context) =>
    onImport(context, (target) => {
      const chain = chainBetween(target, context.filename)?.map((path) => relative(context.cwd, path));
      return chain && `This import closes a circle: ${chain.join(' → ')}.`;
    }),
};

export const layers = { rules: { order, 'no-circle': noCircle } };
