import { dirname } from 'node:path';
import { isUnder, type PythonSurroundings } from '../../project/runners/detect.js';
import type { PythonRunner } from '../../model/python-runner.js';
import { isDisplayOnly } from '../../examples/exemptions.js';
import { rstRegions } from '../../hosts/text/rst.js';
import type { Analysis, Passage, Prompt } from '../../model/index.js';
import type { Condition, Conventions } from '../../project/runners/conventions.js';
import { xdoctestConventions } from './xdoctest.js';

const onlyShown = 'Sphinx shows this block and does not run it';

/** The marks of doctestplus and the version of Sphinx's directive, which hold under every runner. */
function commonConventions({ directive, flags }: Prompt): Conventions {
  const conditions: Condition[] = [];
  if (directive?.options.pyversion) conditions.push({ kind: 'pyversion', text: directive.options.pyversion });
  if (directive?.name === 'doctest-requires') {
    const requirements = directive.argument.replace(/\s*([<>=!~]=?)\s*/g, '$1').split(/[\s,;]+/);
    for (const text of requirements) if (/^\w/.test(text)) conditions.push({ kind: 'requirement', text });
  }
  const isRemote = flags.REMOTE_DATA || directive?.name === 'doctest-remote-data';
  return { conditions, skip: isRemote ? 'it needs remote data' : undefined };
}

function sphinxConventions(
  { path, text }: Analysis,
  passage: Passage,
  examples: readonly Prompt[],
  { sphinxConf }: PythonSurroundings,
): Conventions[] {
  const isPage = sphinxConf !== undefined && isUnder(path, dirname(sphinxConf.path));
  const isRest =
    passage.kind !== 'code-block' || /^.*\{eval-rst\}/.test(text.slice(passage.span.start, passage.span.end));
  const shown = passage.docstring ? rstRegions(passage.content, 'python').filter(isDisplayOnly) : [];
  const spans = shown.map((region) => region.text.spanOf());
  return examples.map((example): Conventions => {
    const { directive, style, span } = example;
    if (isDisplayOnly({ directive }) || spans.some(({ start, end }) => start <= span.start && span.start < end)) {
      return { skip: onlyShown };
    }
    if (!directive) {
      if (isRest) return { conditions: [{ kind: 'bare-block', text: '' }] };
      return isPage ? { skip: onlyShown } : {};
    }
    const { skipif } = directive.options;
    return {
      flags: style === 'testcode' ? { DONT_ACCEPT_BLANKLINE: true } : {},
      conditions: skipif ? [{ kind: 'skipif', text: skipif }] : [],
    };
  });
}

/** The conventions for each of a passage's Python examples. */
export function conventionsOf(
  analysis: Analysis,
  passage: Passage,
  examples: readonly Prompt[],
  runner: PythonRunner,
  surroundings: PythonSurroundings,
): Conventions[] {
  const own =
    runner === 'sphinx'
      ? sphinxConventions(analysis, passage, examples, surroundings)
      : runner === 'xdoctest'
        ? xdoctestConventions(passage, examples)
        : [];
  return examples.map((example, index) => {
    const common = commonConventions(example);
    const { skip, flags, conditions = [] } = own[index] ?? {};
    const reason = passage.docstring?.nested
      ? '`doctest` cannot reach the docstring of something that a function defines'
      : runner !== 'sphinx' && example.style !== 'doctest'
        ? 'only Sphinx runs this directive'
        : undefined;
    return { skip: reason ?? common.skip ?? skip, flags, conditions: [...common.conditions!, ...conditions] };
  });
}
