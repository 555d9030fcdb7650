import type { Symbols } from '../../model/index.js';
import { candidatesAt, referentAt } from './editing.js';
import { findMissing } from './missing.js';

export const pythonSymbols: Symbols = { checkApi: findMissing, referentAt, candidatesAt };
