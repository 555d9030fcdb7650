import { lazy } from '../../core/installation.js';
import type { Source, Trial } from '../../core/run/javascript/protocol.js';
import type { Patcher } from './patch.js';

const crypto = lazy<typeof import('node:crypto')>('node:crypto');
const { random } = Math;

/** After these, the draws of a statement fall anywhere, so that a loop which waits for another value ends. */
const steeredDraws = 3;
/** More bytes make a key or an id, which differs from run to run as it is. */
const maxSteeredBytes = 8;

/**
 * Notices every draw, and sends the first ones of each statement to one end of their range. A coin then shows one side
 * in a `low` trial, and the other in a `high` one.
 * @returns what to call when a statement starts, with whether a scope does too
 */
export function steerChance(
  patcher: Patcher,
  side: Trial['chance'],
  notice: (source: Source) => void,
): (startsScope: boolean) => void {
  let left = steeredDraws;
  let isFirst = true;

  /** A number from 0 up to 1, or nothing if this draw is left alone. */
  function steered(): number | undefined {
    notice('chance');
    if (side === 'anywhere' || left-- <= 0) return undefined;
    // Only one draw of a scope is at the very end, or ids that are made of the first digits would collide.
    const distance = isFirst ? 2 ** -40 : (1 - random()) / 1000;
    isFirst = false;
    return side === 'low' ? distance : 1 - distance;
  }

  function steerBytes(bytes: unknown): unknown {
    const draw = steered();
    if (draw === undefined || !ArrayBuffer.isView(bytes) || bytes.byteLength > maxSteeredBytes) return bytes;
    const view = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    // Of several bytes, those in the middle stay as they fell, so that ids still differ.
    view[0] = view[view.length - 1] = Math.floor(draw * 256);
    return bytes;
  }

  patcher.wrap(Math, 'random', (call) => steered() ?? call());
  patcher.wrap(crypto(), 'randomInt', (call, values) => {
    const [draw, drawn] = [steered(), call(...values)];
    const [min, max] = (values.length > 1 ? values : [0, values[0]]) as [number, number];
    return draw === undefined || drawn === undefined ? drawn : min + Math.floor(draw * (max - min));
  });
  patcher.wrap(crypto(), 'randomBytes', (call, values) => steerBytes(call(...values)));
  patcher.wrap(crypto().webcrypto, 'getRandomValues', (call, values) => steerBytes(call(...values)));
  for (const [target, key] of [
    [crypto(), 'randomFill'],
    [crypto(), 'randomFillSync'],
    [crypto(), 'randomUUID'],
    [crypto().webcrypto, 'randomUUID'],
  ] as const) {
    patcher.wrap(target, key, (call, values) => (notice('chance'), call(...values)));
  }
  return (startsScope) => {
    left = steeredDraws;
    isFirst ||= startsScope;
  };
}
