import { isAside } from '../examples/claims/written-value.js';
import type { Claim } from '../model/index.js';

/** What expected text says is thrown. With neither a name nor a message, anything will do. */
export interface ExpectedError {
  readonly name?: string | undefined;
  readonly message?: string | undefined;
  /** Whether it is a fault if nothing is thrown. `TypeError: m` alone may also show a value, and prose may say "if". */
  readonly required: boolean;
  /** Whether words follow that are not compared, so that another error is no proof of a fault. */
  readonly remark?: boolean | undefined;
  /** Whether it is a string, which speaks of an error only if it is that error's message. */
  readonly isString?: boolean | undefined;
  /** What stands before the error itself, which an update keeps. */
  readonly lead: string;
  /** The remark after it, which an update keeps too. */
  readonly tail: string;
}

const promptLead = /^(?:Uncaught\b:?\s*|Thrown:\s*|! ?(?=\S)|Traceback \(most recent call last\):\n(?:[ .].*\n)*)/m;
const claimLead = /^(?:[Tt]hrows|[Tt]hrow|Uncaught|[Rr]ejects(?: with)?)\b:?\s*/;
const errorName = /^(?:[A-Z][\w$.]*)?(?:Error|Exception)\b/;
const named = /^(?<article>an? |new )?(?<name>[A-Z][\w$.]*)(?: \[\w+\])?(?<rest>[^]*)$/;

export function expectedError(text: string, kind: Claim['kind'] | 'prompt'): ExpectedError | undefined {
  const marker = (kind === 'prompt' ? promptLead : claimLead).exec(text);
  const lead = marker ? text.slice(0, marker.index + marker[0].length) : '';
  const isAnnounced = marker !== null || kind === 'throws';
  const body = text.slice(lead.length).replace(/\n\s+at [^]*$/, '');
  if (!isAnnounced && !errorName.test(body)) {
    if (kind === 'prompt') return undefined;
    const quoted = /^(['"])(.*)\1$/.exec(body)?.[2];
    if (quoted !== undefined && /Error\b/.test(quoted))
      return { message: quoted.replace(/^\w*Error: /, ''), isString: true, required: false, lead, tail: '' };
    if (/^(?:an? )?(?:error|exception)\b/i.test(body)) return { required: false, lead, tail: '' };
    return /^\w+ error\b/i.test(body) ? { message: body, isString: true, required: false, lead, tail: '' } : undefined;
  }

  const { article = '', name, rest = '' } = named.exec(body)?.groups ?? {};
  if (name !== undefined && (errorName.test(name) || /^(?::|\(|$)/.test(rest))) {
    const message = /^:\s*([^]*)$|^ ?\((['"`][^]*['"`])\);?$|^ (['"`][^]*['"`])$/.exec(rest)?.slice(1).find(Boolean);
    const remark = message === undefined && !/^[.;:!]?$/.test(rest);
    return {
      name,
      message,
      remark,
      required: isAnnounced && (!remark || isAside(rest)),
      tail: remark ? rest : '',
      lead: lead + (article === 'new ' ? '' : article),
    };
  }
  if (kind === 'prompt' || /^(['"]).*\1$/.test(body))
    return { message: body || undefined, required: true, lead, tail: '' };
  return { required: /^(?:(?:an? )?(?:error|exception))?[.!]?$/i.test(body), lead, tail: '' };
}
