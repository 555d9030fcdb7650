import { endWithDescendants } from '../../core/run/parent.js';
import { receive, send } from './channel.js';
import { createSession } from './session.js';

/** Runs one plan after another, until the parent has no more. */
export async function serve(): Promise<void> {
  const session = createSession({
    send,
    onFlood() {
      send({ type: 'flood' });
      endWithDescendants();
    },
  });
  for (let plan; (plan = receive());) send({ type: 'done', reusable: await session.run(plan) });
  endWithDescendants();
}
