/** The names of the flags that are on. */
export type Flags = ReadonlySet<string>;

/**
 * The flags of one example: the defaults, changed by its own directives.
 *
 * @example
 * resolveFlags(['ELLIPSIS'], { ELLIPSIS: false, NUMBER: true }) // => new Set(['NUMBER'])
 */
export function resolveFlags(defaults: Iterable<string>, own: Readonly<Record<string, boolean>>): Flags {
  const flags = new Set(defaults);
  for (const [name, on] of Object.entries(own)) {
    if (on) flags.add(name);
    else flags.delete(name);
  }
  return flags;
}
