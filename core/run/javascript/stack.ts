import { isAbsolute, relative } from 'node:path';
import type { Analysis } from '../../model/index.js';
import { indexLines } from '../../text/lines.js';
import type { PlannedTask } from './plan.js';
import type { Frame, Thrown } from './protocol.js';

const offsetOf = (step: PlannedTask['steps'][number], { line, column }: Frame): number =>
  step.originOf(indexLines(step.code).lineSpan(line).start + column - 1);

/** The offset of the example's own code in the stack of an error. */
export function offsetInStack({ id, steps }: PlannedTask, { frames }: Thrown): number | undefined {
  const frame = frames.findLast((each) => 'task' in each && each.task === id);
  return frame && 'step' in frame ? offsetOf(steps[frame.step]!, frame) : undefined;
}

/** An error with its stack, in which the code of examples stands at its place in the file. */
export function withStack(analysis: Analysis, tasks: readonly PlannedTask[], { description, frames }: Thrown): string {
  const index = indexLines(analysis.text);
  const lines = frames.flatMap((frame) => {
    let place = 'path' in frame ? frame : undefined;
    if ('task' in frame) {
      const task = tasks[frame.task];
      const step = task?.steps[frame.step];
      if (!step || task.role === 'setup' || task.role === 'teardown') return [];
      const offset = offsetOf(step, frame);
      const position = index.positionAt(task.unit.example.source.toFile(Math.max(0, offset - task.unit.shift)));
      place = { name: frame.name, path: analysis.path, ...position };
    }
    const inside = relative(analysis.project.root, place!.path);
    const file = inside.startsWith('..') || isAbsolute(inside) ? place!.path : inside;
    const where = `${file}:${place!.line}:${place!.column}`;
    return `    at ${frame.name ? `${frame.name} (${where})` : where}`;
  });
  return [description, ...lines].join('\n');
}
