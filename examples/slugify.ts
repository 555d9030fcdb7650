/**
 * Turns a title into the last part of a URL.
 *
 * @example
 * slugify('Hello, World') // => 'hello-world'
 * slugify('Crème brûlée') // => 'creme-brulee'
 */
export const slugify = (title: string): string =>
  title
    .toLowerCase()
    .split(/\P{L}+/u)
    .join('-');

/**
 * The slugs of several titles, each once.
 *
 * @example
 * uniqueSlugs(['A b', 'a B']) // => ['a-b']
 */
export const uniqueSlugs = (titles: string[]): string[] => [...new Set(titles.map(slugify))];
