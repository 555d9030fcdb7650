import { lazy } from '../../core/index.js';

const stringWidth = lazy<{ default: (text: string) => number }>('string-width');

/** The columns that inert text without tabs takes in a terminal. */
export const widthOf = (text: string): number => (/^[ -~…]*$/.test(text) ? text.length : stringWidth().default(text));
