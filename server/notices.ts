import { MessageType, ShowMessageNotification, type Connection, type ShowMessageParams } from 'vscode-languageserver';

/** Messages to the user, who may be typing: what is wrong on one keystroke is wrong on the next. */
export interface Notices {
  show(message: string): void;
  /** Shows `message` unless one with the same key has been shown. */
  once(message: string, key?: string): void;
  /** Reports a bug of ours, once for each `place`, with its stack in the log. */
  fault(place: string, error: unknown): void;
}

export function createNotices(connection: Connection): Notices {
  const shown = new Set<string>();

  function show(message: string): void {
    const params: ShowMessageParams = { type: MessageType.Warning, message: `doctest-lint: ${message}` };
    void connection.sendNotification(ShowMessageNotification.type, params);
  }

  function once(message: string, key = message): void {
    if (!shown.has(key)) show(message);
    shown.add(key);
  }

  return {
    show,
    once,
    fault(place, error) {
      const { message, stack } = error instanceof Error ? error : new Error(String(error));
      if (!shown.has(place)) connection.console.error(stack ?? message);
      once(`${place} failed: ${message}. This is a bug in doctest-lint; the server's log has the details.`, place);
    },
  };
}
