import { fstatSync, writeSync } from 'node:fs';

export interface Sink {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(data: string | Uint8Array): void;
}

const descriptors = { stdout: 1, stderr: 2 } as const;

/**
 * Only a terminal gets Node's stream. For a pipe that costs a tenth of the start-up, and on some systems it keeps in
 * memory all that a slow reader has not yet taken.
 */
export function openSink(name: keyof typeof descriptors, onError: (error: NodeJS.ErrnoException) => void): Sink {
  const descriptor = descriptors[name];
  if (fstatSync(descriptor).isCharacterDevice()) return process[name].on('error', onError);
  return {
    write(data) {
      try {
        writeAll(descriptor, typeof data === 'string' ? Buffer.from(data) : data);
      } catch (error) {
        onError(error as NodeJS.ErrnoException);
      }
    },
  };
}

function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      // Another process that shares the pipe may have made it non-blocking.
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}
