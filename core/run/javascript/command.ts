import { packageFile } from '../../installation.js';
import type { Analysis } from '../../model/index.js';
import type { Command } from '../child.js';
import { nodeProgram } from '../node.js';

/** In MiB. Node's default grows with the machine, and takes a runaway example minutes to reach. */
const maxHeap = 2048;

export function childCommand({ project }: Analysis): Command {
  const hasLimit = /--max[-_]old[-_]space[-_]size/.test(process.env.NODE_OPTIONS ?? '');
  return {
    file: nodeProgram(),
    args: [
      '--experimental-vm-modules',
      '--experimental-import-meta-resolve',
      '--no-warnings',
      // Loading a library allocates in one burst, through which the default young generation is collected many times.
      '--min-semi-space-size=16',
      // Most of the code is the loader's, which does not run long enough to earn back the time that inlining takes.
      '--no-turbo-inlining',
      ...(hasLimit ? [] : [`--max-old-space-size=${maxHeap}`]),
      packageFile('dist', 'run', 'javascript.js'),
    ],
    cwd: project.root,
    // In an editor, `execPath` may be Electron.
    env: process.versions.electron ? { ELECTRON_RUN_AS_NODE: '1' } : {},
    channel: 'extra',
  };
}
