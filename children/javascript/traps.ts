import type { Patcher } from './patch.js';

/** The prototypes that have no global, or none in every Node. */
const hiddenOwners: Record<string, () => unknown> = {
  Iterator: () => Reflect.getPrototypeOf(Reflect.getPrototypeOf([].values())!),
  TypedArray: () => Reflect.getPrototypeOf(Int8Array.prototype),
};

/**
 * Notices when code reads a member that this Node lacks. An error names only the member, and a
 * library may have had one of the same name.
 */
export function setTraps(patcher: Patcher, paths: readonly string[], notice: (path: string) => void): void {
  for (const path of paths) {
    const [name = '', member = ''] = path.split('.');
    const owner = (globalThis as Record<string, { prototype?: unknown } | undefined>)[name];
    const holders = [owner, hiddenOwners[name]?.() ?? owner?.prototype].filter((each): each is object => !!each);
    if (holders.some((holder) => member in holder)) continue;
    for (const holder of holders) {
      patcher.define(holder, member, {
        get() {
          notice(path);
          return undefined;
        },
        set(this: object, value: unknown) {
          Reflect.defineProperty(this, member, { value, configurable: true, writable: true });
        },
      });
    }
  }
}
