export { RunnerError } from './errors.js';
export { debugPassage, isRunnable, toScript } from './languages.js';
export { runSync } from './run-sync.js';
export { createRunner, type Runner, type RunOptions } from './runner.js';
export { updateDocument } from './update-document.js';
