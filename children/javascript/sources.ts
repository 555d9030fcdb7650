import { dirname } from 'node:path';
import { compileFunction } from 'node:vm';
import { attempt } from '../../core/attempt.js';
import type { Disk } from '../../core/project/javascript/disk.js';
import type { Resolver } from '../../core/project/javascript/resolver.js';
import { isInstalled, isTypeScript } from '../../core/project/javascript/paths.js';
import { transform, type Transformed } from './transform.js';

export const commonJsNames = ['exports', 'require', 'module', '__filename', '__dirname'];

/** A file as JavaScript. */
export interface Source extends Transformed {
  readonly isModule: boolean;
}

/** Whether Node itself would load the file as an ES module, going by its name and its package. */
export function isDeclaredModule(path: string, resolver: Resolver): boolean {
  if (/\.[mc][jt]s$/i.test(path)) return /\.m.s$/i.test(path);
  return resolver.moduleType(path) === 'module';
}

/** Code that is compiled to CommonJS uses these names beside `import`. */
const commonJsDefines = {
  require: 'import.meta.require',
  __filename: 'import.meta.filename',
  __dirname: 'import.meta.dirname',
};

/** @param alwaysTransform whether JavaScript is transformed too, because it did not compile as it is */
export function sourceOf(path: string, disk: Disk, resolver: Resolver, alwaysTransform = false): Source {
  const text = disk.read(path);
  const isDeclared = isDeclaredModule(path, resolver);
  const tsconfig = (): ReturnType<Resolver['tsconfig']> => resolver.tsconfig(dirname(path));
  const isTransformed = alwaysTransform || isTypeScript(path) || /\.jsx$/i.test(path);
  const plain: Transformed = isTransformed ? transform(text, path, tsconfig(), {}) : { code: text };
  // A file of nothing but types has lost its `export`s, and others may still name them.
  if (isDeclared || (plain.code === '' && /^export\b/m.test(text))) return { ...plain, isModule: true };
  const isCommonJs =
    !/(?:^|[;}])\s*(?:import|export)\b|\bimport\.meta\b|\bawait\b/m.test(plain.code) ||
    attempt(() => compileFunction(plain.code, commonJsNames));
  if (isCommonJs) return { ...plain, isModule: false };
  if (!isTransformed && !/^\s*(?:import|export)\b/m.test(text) && /<\/|\/>/.test(text))
    return sourceOf(path, disk, resolver, true);
  if (
    /(?:^|[;}])\s*(?:module\.exports|exports\.\w+)\s*=/m.test(plain.code) &&
    !/(?:^|[;}])\s*export\b/m.test(plain.code)
  ) {
    const options = { format: 'cjs', define: { 'import.meta': '$doctestMeta' } } as const;
    return { ...transform(text, path, tsconfig(), options), isModule: false };
  }
  const isForNode = !isTransformed && isInstalled(path);
  const needsDefines = !isForNode && /\b(?:require[(.]|__filename|__dirname)/.test(plain.code);
  return { ...(needsDefines ? transform(text, path, tsconfig(), { define: commonJsDefines }) : plain), isModule: true };
}
