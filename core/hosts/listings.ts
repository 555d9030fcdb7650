/** A Python listing that shows a docstring holds prompts, but is no transcript. */
export function isListing(body: string): boolean {
  const prompt = body.search(/^[ \t]*>>>/m);
  return prompt > 0 && /"""|'''/.test(body.slice(0, prompt));
}
