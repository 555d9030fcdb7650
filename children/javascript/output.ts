import { Console } from 'node:console';
import type { Printed } from '../../core/compare/observation.js';
import { maxOutput } from '../../core/run/limits.js';
import type { Activity } from './activity.js';
import type { SessionOptions } from './session-options.js';

export interface Written extends Printed {
  readonly isError: boolean;
  /** Whether `console.assert` wrote it. */
  readonly isAssertion: boolean;
}

export interface Output {
  /** Starts a new record, which fills with all that is written from now on. */
  take(): readonly Written[];
  /** Says that another example starts, which may print as much as the one before. */
  resetLimit(): void;
  /** Forgets the groups, counts and timers of `console`. */
  reset(): void;
}

/** Redirects `console` and the standard streams for good. */
export function captureOutput(activity: Activity, { onFlood, echo }: SessionOptions): Output {
  let record: Written[] = [];
  let size = 0;
  let logged: Printed['logged'];
  let labelled: Printed['labelled'];
  let isAssertion = false;

  for (const stream of [process.stdout, process.stderr]) {
    stream.write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
      const text = typeof chunk === 'string' ? chunk : Buffer.from(chunk).toString();
      echo?.(text);
      if (!activity.isStale() && text !== '') {
        if ((size += text.length) > maxOutput) onFlood();
        record.push({ text, logged, labelled, isError: stream === process.stderr, isAssertion });
      }
      const callback = rest.at(-1);
      if (typeof callback === 'function') process.nextTick(callback);
      return true;
    };
  }

  const options = { stdout: process.stdout, stderr: process.stderr, colorMode: false, ignoreErrors: false };
  let plain = new Console(options);
  for (const method of Object.keys(plain) as 'log'[]) {
    const isLog = /^(?:log|info|debug|warn|error|dir)$/.test(method);
    console[method] = (...values: unknown[]): void => {
      logged = isLog && values.length === 1 ? { value: values[0] } : undefined;
      const [label, value] = values;
      const isLabel = isLog && values.length === 2 && typeof label === 'string' && /[:=]\s*$/.test(label);
      labelled = isLabel ? { label, value } : undefined;
      isAssertion = (method as string) === 'assert';
      try {
        plain[method](...values);
      } finally {
        [logged, labelled, isAssertion] = [undefined, undefined, false];
      }
    };
  }

  return {
    take() {
      size = 0;
      return (record = []);
    },
    resetLimit: () => void (size = 0),
    reset: () => void (plain = new Console(options)),
  };
}
