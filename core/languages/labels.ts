import type { Language } from '../model/index.js';

const labels: readonly (readonly [RegExp, Language])[] = [
  [/^(js|jsx|mjs|cjs|javascript|javascriptreact|node|nodejs|es6|ecmascript|node-repl|js-repl)$/, 'javascript'],
  [/^(ts|tsx|mts|cts|typescript|typescriptreact)$/, 'typescript'],
  [/^(py|py3|python|python3|pycon|pycon3|python-console|python-repl|pyrepl|doctest|ipython|ipython3)$/, 'python'],
];

/**
 * The language that a code block's label names, if it is one of ours.
 *
 * @example
 * languageOfLabel('PyCon') // => 'python'
 * languageOfLabel('sh') // => undefined
 */
export function languageOfLabel(label: string): Language | undefined {
  const lower = label.toLowerCase();
  return labels.find(([pattern]) => pattern.test(lower))?.[1];
}

/** Whether a label says that its block is a session at a prompt, or the output of one. */
export const namesTranscript = (label: string): boolean => /con3?$|console$|repl$|^doctest$/i.test(label);
