import { dirname } from 'node:path';
import { attempt } from '../../core/attempt.js';
import { evaluatorCode, probe, type Task } from '../../core/run/javascript/protocol.js';
import type { Evaluate } from './registry.js';
import type { FileRun } from './file-run.js';
import { stepName } from './thrown.js';
import { sourceMaps, transform } from './transform.js';

type Compiled = (probe: object) => Promise<void>;

/** A step as a function, compiled inside the scope of the steps before it. */
export function compileStep(run: FileRun, outer: Evaluate, task: Task, index: number): Compiled {
  const step = task.steps[index]!;
  const name = stepName(task.id, index);
  const carried = step.carried.join();
  const head = `${step.strict ? '"use strict";' : ''}${step.declares ? `${probe}.enter(${evaluatorCode});` : ''}`;
  const stop = run.stops?.has(task.id) && index === 0 ? 'debugger;' : '';
  const evaluate = (code: string): Compiled => {
    const source = `[async (${probe}, ${carried}) => { ${head}${stop}\n${code}\n}, ${carried}]\n//# sourceURL=${name}`;
    const [start, ...values] = outer(source) as [(...parts: unknown[]) => Promise<void>, ...unknown[]];
    return (taskProbe) => start(taskProbe, ...values);
  };

  sourceMaps.delete(name);
  try {
    // `f<T>(x)` is JavaScript too, with another meaning.
    if (!step.typescript || !step.code.includes('<')) return evaluate(step.code);
  } catch {
    // It has types, JSX or syntax that this Node lacks.
  }
  const tsconfig = run.modules.registry.resolver.tsconfig(dirname(run.plan.path));
  const pragmas = run.plan.host?.text.match(/@jsx(?:Frag|ImportSource|Runtime)?[ \t]+[\w$@./-]+/g) ?? [];
  const source = `${step.code}\n${pragmas.map((pragma) => `/** ${pragma} */`).join('')}`;
  const strip = (loader: 'ts' | 'tsx'): ReturnType<typeof transform> => transform(source, name, tsconfig, { loader });
  const { code, map } = attempt(() => strip('ts')) ?? strip('tsx');
  sourceMaps.set(name, map);
  const runtimeImport = /^import \{(.*)\} from (".*");$/gm;
  return evaluate(
    code.replace(
      runtimeImport,
      (_, names: string, from: string) => `const {${names.replaceAll(' as ', ': ')}} = await ${probe}.import(${from});`,
    ),
  );
}
