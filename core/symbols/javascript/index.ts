import type { Symbols } from '../../model/index.js';

export const javascriptSymbols: Symbols = {
  checkApi: () => ({ missing: [], open: [] }),
  referentAt: () => undefined,
  candidatesAt: () => [],
};
