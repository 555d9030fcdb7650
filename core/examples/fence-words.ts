import type { Region } from '../hosts/excerpt.js';
import { fenceWords, wordsOfInfo } from '../hosts/info-string.js';
import { isSlipOf } from '../text/slips.js';
import type { Reading } from './reading.js';

const letters = (word: string): string => word.replace(/[-_]/g, '').toLowerCase();

/** A region with the marks that the project's own fence words set. A near miss of any word is a fault, and skips too. */
export function withFenceWords({ document, project, faults }: Reading, region: Region): Region {
  const { info } = region;
  if (!info || region.skip || !/[\s,]/.test(info.trim())) return region;
  const { skipWords } = project.settings;
  const words = wordsOfInfo(info);
  const own = [...words, ...info.split(/[\s{}]+/)].find((word) => skipWords.includes(word));
  if (own) return { ...region, skip: `its fence is marked \`${own}\``, skipsFirstOnly: false };
  for (const word of words.slice(1).filter((each) => !fenceWords.includes(each))) {
    const meant = [...fenceWords, ...skipWords].find(
      (known) => letters(word) === letters(known) || isSlipOf(letters(word), letters(known)),
    );
    if (!meant) continue;
    const start = document.text.lastIndexOf(word, region.text.toFile(0) - word.length);
    const span = { start, end: start + word.length };
    faults.push({ kind: 'fence-word', span, subject: word, meant, repair: [{ ...span, text: meant }] });
    const reason = `its fence is marked \`${word}\``;
    return letters(meant) === 'norun'
      ? { ...region, noRun: reason }
      : { ...region, skip: reason, skipsFirstOnly: false };
  }
  return region;
}
