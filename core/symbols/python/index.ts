import type { Symbols } from '../../model/index.js';

export const pythonSymbols: Symbols = {
  checkApi: () => ({ missing: [], open: [] }),
  referentAt: () => undefined,
  candidatesAt: () => [],
};
