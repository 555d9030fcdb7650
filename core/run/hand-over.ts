// The build puts this before the code of each command. Under Bun or Deno it starts the command again in Node, because
// TypeScript's client and the loader of examples are built on Node's insides.
import { attempt } from '../attempt.js';
import { nodeProgram } from './node.js';

if (process.versions.bun || process.versions.deno) {
  const node = attempt(nodeProgram);
  if (node !== undefined) {
    const { spawnSync } = process.getBuiltinModule('node:child_process');
    process.exit(spawnSync(node, process.argv.slice(1), { stdio: 'inherit', windowsHide: true }).status ?? 2);
  }
  console.error('warning: There is no Node on the path, so `unknown-api` and `types` do not check JavaScript.');
}
