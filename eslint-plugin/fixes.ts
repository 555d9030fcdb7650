import { mergeEdits, type Finding, type Fix } from '../core/index.js';
import type { TextFix } from './types.js';

interface Fixes {
  readonly fix?: TextFix;
  readonly suggestions?: { desc: string; fix: TextFix }[];
}

/** The fixes of a finding, in ESLint's terms. An update is only ever a suggestion, which `--fix` leaves alone. */
export function fixesOf({ fix, suggestions = [], update }: Finding, text: string): Fixes {
  const convert = ({ edits }: Fix): TextFix => {
    const edit = mergeEdits(text, edits);
    return { range: [edit.start, edit.end], text: edit.text };
  };
  const choices = [...suggestions, ...(update ? [update] : [])];
  return {
    ...(fix && !isMisread(text) && { fix: convert(fix) }),
    ...(choices.length > 0 && { suggestions: choices.map((choice) => ({ desc: choice.title, fix: convert(choice) })) }),
  };
}

/** ESLint reads every file as UTF-8. Were it to write back one in another encoding, each accent would be lost. */
const isMisread = (text: string): boolean => text.includes('\ufffd');
