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
      ...(hasLimit ? [] : [`--max-old-space-size=${maxHeap}`]),
      packageFile('dist', 'run', 'javascript.js'),
    ],
    cwd: project.root,
    // In an editor, `execPath` may be Electron.
    env: process.versions.electron ? { ELECTRON_RUN_AS_NODE: '1' } : {},
    channel: 'extra',
  };
}
