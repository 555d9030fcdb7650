// Runs one document for `runSync`: the request comes on the standard input, and the answer is the last line printed.
import { json } from 'node:stream/consumers';
import { analyse } from '../examples/analyse.js';
import { makeProject } from '../project/project.js';
import { isParentGone, parentPollTime } from './parent.js';
import type { SupervisorAnswer, SupervisorRequest } from './run-sync.js';
import { createRunner } from './runner.js';

const runner = createRunner({ jobs: 1 });
setInterval(() => {
  if (isParentGone()) void runner.close().then(() => process.exit(1));
}, parentPollTime).unref();

let answer: SupervisorAnswer;
try {
  const { path, text, settings, root, settingsFile } = (await json(process.stdin)) as SupervisorRequest;
  answer = { results: await runner.run(analyse({ path, text }, makeProject(path, settings, root, settingsFile))) };
} catch (error) {
  answer = { error: error instanceof Error ? error.message : String(error) };
}
await runner.close();
process.stdout.write(`\n${JSON.stringify(answer)}`);
