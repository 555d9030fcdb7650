import { inert } from './escape.js';
import { setStatus, stderr } from './output.js';
import { widthOf } from './width.js';

/** Keeps the line that `describe` gives up to date, on a terminal only. Returns the function that ends it. */
export function showProgress(describe: () => string): () => void {
  if (!stderr.isTerminal || process.env.TERM === 'dumb') return () => {};
  const timer = setInterval(() => {
    // A line that wraps could not be erased.
    const characters = [...inert(describe()).replaceAll('\t', ' ')].slice(0, stderr.columns);
    while (characters.length > 0 && widthOf(characters.join('')) >= stderr.columns) characters.pop();
    setStatus(stderr.paint(characters.join(''), 'dim'));
  }, 100).unref();
  return () => {
    clearInterval(timer);
    setStatus('');
  };
}
