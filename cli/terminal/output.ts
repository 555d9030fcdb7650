import { lazy, systemCause } from '../../core/index.js';
import { openSink, type Sink } from './sink.js';

const picocolors = lazy<typeof import('picocolors')>('picocolors');

export type Style = 'bold' | 'dim' | 'red' | 'green' | 'yellow' | 'blue' | 'cyan';
export type Paint = (text: string, ...styles: Style[]) => string;

export interface Output {
  readonly isTerminal: boolean;
  readonly columns: number;
  /** Styles text, if this stream is to have colour. */
  readonly paint: Paint;
  write(data: string | Uint8Array): void;
  /** A reader that went away, as `head` does, is no failure: the work goes on unheard. */
  onFailure(listener: (cause: string) => void): void;
}

function wantsColour(isTerminal: boolean): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  if (FORCE_COLOR) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
  return isTerminal && TERM !== 'dumb';
}

const eraseLine = '\r\x1b[K';
let statusShown = false;

/** Shows one line at the foot of the terminal, until the next call or any other output. */
export function setStatus(line: string): void {
  if (line === '' && !statusShown) return;
  statusShown = false;
  stderr.write(eraseLine + line);
  statusShown = line !== '';
}

const readerGone = new Set(['EPIPE', 'EOF', 'ECONNRESET']);

function createOutput(name: 'stdout' | 'stderr'): Output {
  let opened: Sink | undefined;
  let broken = false;
  let colours: Record<Style, (text: string) => string> | false | undefined;
  let reportFailure: ((cause: string) => void) | undefined;

  const sink = (): Sink =>
    (opened ??= openSink(name, (error) => {
      const isNews = !broken && !readerGone.has(error.code ?? '');
      broken = true;
      if (isNews) reportFailure?.(systemCause(error));
    }));

  return {
    get isTerminal() {
      return sink().isTTY === true;
    },
    get columns() {
      return sink().columns || 120;
    },
    paint(text, ...styles) {
      const palette = (colours ??= wantsColour(sink().isTTY === true) && picocolors().createColors(true));
      return palette && text !== '' ? styles.reduce((styled, style) => palette[style](styled), text) : text;
    },
    write(data) {
      if (data.length === 0 || broken) return;
      setStatus('');
      sink().write(data);
    },
    onFailure(listener) {
      reportFailure = listener;
    },
  };
}

export const stdout = createOutput('stdout');
export const stderr = createOutput('stderr');
