/** An iterator that gives more than this, over the items that are written, may never end. */
const maxSurplus = 100;

/**
 * The items of an iterator, if the text of its claim is a list. Any other value stays as it is, and so does an iterator
 * that throws, or that goes on far beyond a list which does not end in `...`.
 */
export function itemsShown(value: unknown, text: string): unknown {
  const iterator = Object(value) as Partial<Iterator<unknown, unknown>>;
  const isIterable = Symbol.iterator in iterator;
  if (!/^\[(?!object |Object\b|\w+ Iterator\])/.test(text) || !isIterable || typeof iterator.next !== 'function')
    return value;
  const items: unknown[] = [];
  try {
    for (const limit = text.split(',').length + maxSurplus; items.length < limit;) {
      const step = iterator.next();
      if (step.done) return items;
      items.push(step.value);
    }
  } catch {
    return value;
  }
  return /(?:\.{3}|…)\s*\]/.test(text) ? items : value;
}
