import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readSource } from '../../project/runners/folder.js';
import { sphinxConfOf } from '../../project/runners/sphinx.js';
import type { Analysis, Prompt } from '../../model/index.js';
import type { Outcome } from '../language-runner.js';
import type { Entry, Plan } from './plan.js';
import type { Ran } from './protocol.js';

const word = /[\p{L}_][\p{L}\p{N}_]*/gu;
const wordsIn = (code: string): string[] => code.match(word) ?? [];

/** The names that code may bind or change. It need not parse, so this errs on the side of more. */
function namesSetBy(code: string, isShown: boolean): Set<string> {
  const bindings =
    /^[ \t]*(?:[^\n=(]*(?=(?<![<>!])=(?!=))|\([^\n=]*\)(?= *=(?!=))|(?:from|import) [^]*|(?:async +)?(?:def|class|del) +[^\s(:]+|for .*? in )|\bas +\S+/gm;
  // A call whose value is not shown is made for its effect.
  const receivers = isShown ? [] : (code.match(/^[ \t]*[\p{L}\p{N}_]+(?=[.[])/gmu) ?? []);
  const names = wordsIn([...(code.match(bindings) ?? []), ...receivers].join(' '));
  return new Set(names.filter((name) => !/^(?:from|import|as|async|def|class|del|for|in|if|else)$/.test(name)));
}

const binds = (code: string, name: string): boolean => /\bimport +\*/.test(code) || namesSetBy(code, true).has(name);

/** The text of the pages that may put a docstring into a scope of theirs. */
function* includingPages(folder: string): Iterable<string> {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    if (/^[._]|^(?:node_modules|venv|build)$/.test(entry.name)) continue;
    if (entry.isDirectory()) yield* includingPages(join(folder, entry.name));
    else if (/\.(?:rst|md|txt)$/.test(entry.name)) {
      const text = readSource(join(folder, entry.name))?.text ?? '';
      if (/\bauto(?:module|class|function|method|summary)\b/.test(text)) yield text;
    }
  }
}

/** Why a name that an example lacks here may be there under the project's runner. */
function whoSupplies(
  name: string,
  { host }: Analysis,
  { runner, surroundings, entries }: Plan,
  entry: Entry,
): string | undefined {
  if (runner === 'xdoctest') {
    const isSupplied = surroundings.suppliesNames || name === 'getfixture';
    return isSupplied
      ? `\`${name}\` may come from a fixture or an option of xdoctest, which are not supported`
      : undefined;
  }
  const conf = sphinxConfOf(surroundings.testing.place);
  if (runner !== 'sphinx' || host !== 'python' || !conf) return undefined;
  const reason = `\`${name}\` comes from the page that Sphinx puts this docstring in`;
  if (entries.some(({ example, passage }) => passage !== entry.passage && binds(example.source.text, name)))
    return reason;
  for (const page of includingPages(dirname(conf.path))) {
    const code = page.replace(/^[ \t]*(?:>>> |\.\.\. )/gm, '').split('\n');
    if (/>>>|testsetup|testcode/.test(page) && code.some((line) => binds(line, name))) return reason;
  }
  return undefined;
}

/**
 * A failure that is not the example's own fault gives no finding. Returns the outcome that it gets instead.
 * @param missed the earlier examples of its scope that the project's runner would have run, and this run has not
 */
export function excuse(
  analysis: Analysis,
  plan: Plan,
  entry: Entry,
  { error, accepted }: Ran,
  { flags }: Outcome,
  missed: readonly Prompt[],
): Outcome | undefined {
  const { example } = entry;
  const lacking = /^NameError: name '([^']+)'/.exec(error?.message ?? '')?.[1];
  const used = wordsIn(example.source.text);
  const dependsOn = ({ source, want }: Prompt): boolean => {
    const names = namesSetBy(source.text, want.text !== '');
    return lacking ? binds(source.text, lacking) : used.some((name) => names.has(name) || name === '_');
  };
  if (missed.some(dependsOn))
    return { example, verdict: 'skipped', reason: 'it depends on an example that did not run' };

  const supplier = lacking && whoSupplies(lacking, analysis, plan, entry);
  if (supplier) return { example, verdict: 'skipped', reason: supplier };

  const flag =
    !error && accepted === null ? plan.surroundings.checkerFlags.find((name) => flags?.has(name)) : undefined;
  return flag
    ? { example, verdict: 'unchecked', reason: `only the project's own checker knows \`${flag}\`` }
    : undefined;
}
