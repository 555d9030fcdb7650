// Examples may replace any of these, and this code runs after them.
const { ownKeys, getOwnPropertyDescriptor, defineProperty, deleteProperty, isExtensible } = Reflect;
const { is } = Object;

export interface Realm {
  /** Adds an object, such as one of Node's modules, to those that are restored. */
  watch(this: void, target: unknown): void;
  /** Undoes what was done to the globals, the built-in prototypes, the environment and the working folder. */
  restore(): 'none' | 'undone' | 'lasting';
}

interface Snapshot {
  readonly target: object;
  readonly keys: readonly PropertyKey[];
  readonly descriptors: readonly PropertyDescriptor[];
  readonly wasExtensible: boolean;
}

/** Remembers the shared state of the process as it is now. */
export function guardRealm(): Realm {
  const snapshots: Snapshot[] = [];
  const watched = new Set<unknown>();
  const [cwd, chdir] = [process.cwd.bind(process), process.chdir.bind(process)];
  const folder = cwd();
  const emitter: NodeJS.EventEmitter = process;
  const listeners = new Set(emitter.eventNames().flatMap((name) => emitter.rawListeners(name)));

  function watch(target: unknown): void {
    if (Object(target) !== target || watched.has(target)) return;
    watched.add(target);
    const object = target as object;
    const keys = ownKeys(object);
    const descriptors = keys.map((key) => getOwnPropertyDescriptor(object, key)!);
    snapshots.push({ target: object, keys, descriptors, wasExtensible: isExtensible(object) });
    if (typeof target === 'function') watch(target.prototype);
  }

  for (const target of [globalThis, process, process.env, process.argv, process.stdout, process.stderr]) watch(target);
  // Reading through a getter would load all that Node loads lazily.
  for (const key of ownKeys(globalThis)) watch(getOwnPropertyDescriptor(globalThis, key)!.value);

  function restoreSurroundings(): boolean {
    let isChanged = false;
    for (const name of emitter.eventNames()) {
      for (const listener of emitter.rawListeners(name).filter((each) => !listeners.has(each))) {
        emitter.off(name, listener as () => void);
        isChanged = true;
      }
    }
    if (cwd() === folder) return isChanged;
    chdir(folder);
    return true;
  }

  return {
    watch,
    restore() {
      let isChanged = false;
      try {
        for (let index = 0; index < snapshots.length; index++) {
          if (isIntact(snapshots[index]!)) continue;
          isChanged = true;
          if (!putBack(snapshots[index]!)) return 'lasting';
        }
        return restoreSurroundings() || isChanged ? 'undone' : 'none';
      } catch {
        return 'lasting';
      }
    },
  };
}

const isSame = (now: PropertyDescriptor | undefined, then: PropertyDescriptor): boolean =>
  now !== undefined && is(now.value, then.value) && now.get === then.get && now.writable === then.writable;

function isIntact({ target, keys, descriptors, wasExtensible }: Snapshot): boolean {
  if (ownKeys(target).length !== keys.length || isExtensible(target) !== wasExtensible) return false;
  for (let index = 0; index < keys.length; index++) {
    if (!isSame(getOwnPropertyDescriptor(target, keys[index]!), descriptors[index]!)) return false;
  }
  return true;
}

function putBack(snapshot: Snapshot): boolean {
  const { target, keys, descriptors } = snapshot;
  for (let index = 0; index < keys.length; index++) {
    const [key, descriptor] = [keys[index]!, descriptors[index]!];
    if (!isSame(getOwnPropertyDescriptor(target, key), descriptor)) defineProperty(target, key, descriptor);
  }
  for (const key of ownKeys(target)) if (!keys.includes(key)) deleteProperty(target, key);
  return isIntact(snapshot);
}
