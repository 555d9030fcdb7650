import { namesTranscript } from '../languages/labels.js';
import type { Region } from './excerpt.js';

/** A Python listing that shows a docstring holds prompts, but is no transcript. */
function isListing(body: string): boolean {
  const prompt = body.search(/^[ \t]*>>>/m);
  return prompt > 0 && /"""|'''/.test(body.slice(0, prompt));
}

/** How to read a verbatim block of Python: for its prompts, or as a module. `label` is undefined if it has none. */
export function pythonKind(
  body: string,
  label: string | undefined,
): Extract<Region['kind'], 'prose' | 'fence' | 'literal'> {
  if (/^[ \t]*>>>/m.test(body) && !isListing(body)) return 'prose';
  return label === undefined || namesTranscript(label) ? 'literal' : 'fence';
}
