// Examples may replace these, and patches are undone after them.
const { getOwnPropertyDescriptor, defineProperty, deleteProperty, apply } = Reflect;

export type Method = (this: unknown, ...values: unknown[]) => unknown;

/** Changes to built-in objects that can be taken back. */
export interface Patcher {
  define(target: object, key: PropertyKey, descriptor: PropertyDescriptor): void;
  /** Puts a function around a method, if there is one. */
  wrap(
    target: object,
    key: string,
    around: (call: (...values: unknown[]) => unknown, values: unknown[]) => unknown,
  ): void;
  undo(): void;
}

export function createPatcher(): Patcher {
  const originals: [object, PropertyKey, PropertyDescriptor | undefined][] = [];
  const define: Patcher['define'] = (target, key, descriptor) => {
    originals.push([target, key, getOwnPropertyDescriptor(target, key)]);
    defineProperty(target, key, { configurable: true, ...descriptor });
  };
  return {
    define,
    wrap(target, key, around) {
      const original = (target as Record<string, unknown>)[key];
      if (typeof original !== 'function') return;
      // A proxy keeps the name and the properties, and still looks native to a library that asks.
      const value = new Proxy(original as Method, {
        apply: (method, self, values: unknown[]) => around((...given) => apply(method, self, given), values),
      });
      define(target, key, { value, writable: true });
    },
    undo() {
      for (let index = originals.length - 1; index >= 0; index--) {
        const { 0: target, 1: key, 2: descriptor } = originals[index]!;
        if (descriptor) defineProperty(target, key, descriptor);
        else deleteProperty(target, key);
      }
    },
  };
}
