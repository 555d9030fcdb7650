import type { Message, TransformOptions, TsconfigRaw } from 'esbuild';
import { lazy } from '../../core/installation.js';
import type { Tsconfig } from '../../core/project/javascript/tsconfig.js';

const esbuild = lazy<typeof import('esbuild')>('esbuild');

export interface Transformed {
  readonly code: string;
  /** A source map, as JSON. */
  readonly map?: string | undefined;
}

/** The source maps of the code that is loaded, by the name that its stack frames carry. */
export const sourceMaps = new Map<string, string | undefined>();

/** The latest result for each file. It outlasts the modules, which are made anew from it. */
const results = new Map<string, { key: string; result: Transformed }>();

/**
 * Turns TypeScript, JSX and syntax that this Node lacks into code that it runs. Top-level names stay as they are.
 * @throws SyntaxError
 */
export function transform(
  source: string,
  path: string,
  tsconfig: Tsconfig | undefined,
  extra: TransformOptions,
): Transformed {
  const {
    jsx,
    jsxFactory,
    jsxFragmentFactory,
    jsxImportSource,
    experimentalDecorators,
    useDefineForClassFields,
    target,
  } = (tsconfig?.options ?? {}) as NonNullable<TsconfigRaw['compilerOptions']>;
  const isClassic = jsx === 'react' || (!jsx?.startsWith('react-jsx') && (jsxFactory ?? /@jsx\s/.test(source)));
  const options: TransformOptions = {
    loader: /\.[mc]?ts$/i.test(path) ? 'ts' : /\.tsx$/i.test(path) ? 'tsx' : 'jsx',
    target: `node${process.versions.node}`,
    // Which Node has this syntax is for Node to say.
    supported: { 'import-source': true },
    jsx: isClassic ? 'transform' : 'automatic',
    sourcefile: path,
    sourcemap: 'external',
    sourcesContent: false,
    charset: 'utf8',
    logLevel: 'silent',
    tsconfigRaw: {
      compilerOptions: {
        jsxFactory,
        jsxFragmentFactory,
        jsxImportSource,
        experimentalDecorators,
        useDefineForClassFields,
        target,
      },
    },
    ...extra,
  };
  const key = JSON.stringify(options) + source;
  const known = results.get(path);
  if (known?.key === key) return known.result;
  try {
    const { code, map } = esbuild().transformSync(source, options);
    results.set(path, { key, result: { code, map } });
    return { code, map };
  } catch (error) {
    const [first] = (error as { errors?: Message[] }).errors ?? [];
    if (!first) throw error;
    const failure = new SyntaxError(first.text);
    const { line = 1, column = 0 } = first.location ?? {};
    sourceMaps.delete(path);
    failure.stack = `SyntaxError: ${first.text}\n    at ${path}:${line}:${column + 1}`;
    throw failure;
  }
}
