// What an expected value may hold beside plain values.

/** What `...` evaluates to. */
export const anything = Symbol('...');

/** `Name {…}` or `Name […]`: an instance of a class of that name, with these fields or items. */
export class Shown {
  constructor(
    readonly name: string,
    readonly size: number | undefined,
    readonly contents: unknown[] | Record<PropertyKey, unknown>,
  ) {}
}

/** A date without quotes. */
export class WrittenDate {
  constructor(readonly text: string) {}
}

function shown(name: string, size: number | undefined, contents: Shown['contents']): Shown {
  if (!Array.isArray(contents)) return new Shown(name, size, contents);
  const items: unknown[] = [];
  for (let index = 0; index < contents.length; index++) {
    items.push(contents[index] === shown ? [items.pop(), contents[++index]] : contents[index]);
  }
  return new Shown(name, size, items);
}

/** Evaluates the code of an `ExpectedValue` where its statement stands. */
export function evaluateExpected(code: string, evaluate: (code: string) => unknown): unknown {
  const build = evaluate(`($any, $as, $date) => (${code}\n)`) as (...helpers: unknown[]) => unknown;
  return build(anything, shown, (text: string) => new WrittenDate(text));
}

/** The names that the type of a value goes by: those of its class and the classes above it, and its tag. */
export function typeNamesOf(value: object): string[] {
  const names = [Object.prototype.toString.call(value).slice('[object '.length, -1)];
  for (let link: unknown = value; link; link = Object.getPrototypeOf(link)) {
    const { constructor } = link as { constructor?: unknown };
    if (typeof constructor === 'function') names.push(constructor.name);
  }
  return names;
}

/** What an instance says of itself, if its class has a `toString` of its own. */
export function ownText(value: unknown): string | undefined {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return undefined;
  try {
    const { toString } = value as { toString: (this: unknown) => unknown };
    return Function.prototype.toString.call(toString).includes('[native code]')
      ? undefined
      : String(toString.call(value));
  } catch {
    return undefined;
  }
}
