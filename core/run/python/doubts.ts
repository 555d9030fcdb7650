// What an example that did not run, or that raised, means for those below it.
import type { Example } from '../../model/index.js';
import { namesOf, namesOfExample, namesSetBy, type Names } from './names.js';
import type { Raised } from './protocol.js';
import { examplesOf, type Scope } from './scopes.js';

/** The builtins that read nothing but their arguments. */
const pure = new Set(
  'abs all any bool bytes chr dict divmod enumerate filter float hex int len list map max min ord pow print range repr reversed round sorted str sum tuple type zip'.split(
    ' ',
  ),
);

/** Follows which names of a scope cannot be trusted, because code that sets them did not run. */
export class Doubts {
  private readonly names = new Set<string>();
  /** An import that did not run explains a name that is missing, and never a wrong value. */
  private readonly imports = new Set<string>();
  private isLastMissing = false;
  private all: Names[] | undefined;

  constructor(private readonly scope: Scope) {}

  /** Takes note of code that should have run, and did not. */
  miss(names: Names): void {
    this.all ??= examplesOf(this.scope).map(namesOfExample);
    for (const name of namesSetBy(names, this.all))
      (names.imported.has(name) && !names.changed.has(name) ? this.imports : this.names).add(name);
    this.isLastMissing = true;
  }

  /** Takes note of code that ran. What it made of a doubtful name is doubtful, and what else it binds is sound. */
  run(example: Example): void {
    if (this.names.size > 0) {
      const names = namesOfExample(example);
      if ([...names.free].some((name) => this.names.has(name))) this.miss(names);
      else for (const name of names.bound) this.names.delete(name);
    }
    this.isLastMissing &&= example.kind === 'prompt' && example.want.text === '';
  }

  /** Whether a failure of some code may follow from what did not run. */
  explain(code: string, error: Raised | null): boolean {
    if (error?.lack?.kind === 'name') {
      const { subject } = error.lack;
      return (
        this.names.has(subject) ||
        this.imports.has(subject) ||
        this.imports.has('*') ||
        (subject === '_' && this.isLastMissing)
      );
    }
    if (this.names.size === 0 && !this.isLastMissing) return false;
    return [...namesOf(code).free].some((name) => this.names.has(name) || (name === '_' && this.isLastMissing));
  }
}

/**
 * Whether an example below one that raised owes nothing to it: all that it uses is built in, or was made of that alone.
 * A function of the project may keep state anywhere, so no other result can be trusted.
 */
export function isSelfContained(example: Example, above: readonly { example: Example; hasRun: boolean }[]): boolean {
  const [sound, bound] = [new Set<string>(), new Set<string>()];
  const isBuiltIn = (name: string): boolean => !bound.has(name) && pure.has(name);
  const isSound = ({ free, imported }: Names): boolean =>
    imported.size === 0 && [...free].every((name) => sound.has(name) || isBuiltIn(name));
  for (const each of above) {
    const names = namesOfExample(each.example);
    const holds = each.hasRun && isSound(names);
    if (!holds) for (const name of names.free) sound.delete(name);
    for (const name of names.bound) {
      bound.add(name);
      sound[holds ? 'add' : 'delete'](name);
    }
  }
  return isSound(namesOfExample(example));
}
