import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

let nodeRequire: NodeJS.Require | undefined;

/** A getter that loads a dependency on first use, so that start-up pays only for the parsers that a file needs. */
export function lazy<Module>(name: string): () => Module {
  let loaded: Module | undefined;
  return () => (loaded ??= (nodeRequire ??= createRequire(import.meta.url))(name) as Module);
}

/** The path of a file of this package, whether the caller runs from the source tree or from a bundle. */
export function packageFile(...parts: string[]): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'package.json')) && folder !== dirname(folder)) folder = dirname(folder);
  return join(folder, ...parts);
}

export function packageVersion(): string {
  return lazy<{ version: string }>(packageFile('package.json'))().version;
}
