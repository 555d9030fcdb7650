import { rstRegions } from '../../hosts/text/rst.js';
import type { Analysis, Directive, Example, Passage } from '../../model/index.js';
import { doctestplusMarks } from '../../project/runners/doctestplus.js';
import type { Conventions, Place, Runner, Sheet } from '../../project/runners/runner.js';
import { sphinx, versionCondition } from '../../project/runners/sphinx.js';

/** An example in its place. */
export interface Entry extends Conventions {
  readonly example: Example;
  readonly passage: number;
}

/** The directive around each example of a passage. A docstring's markup is read only if it holds Sphinx's own. */
function directivesIn({ docstring, content }: Passage, runner: Runner): (example: Example) => Directive | undefined {
  const regions = docstring && runner === sphinx ? rstRegions(content, 'python') : [];
  const around = regions.filter(({ directive }) => directive).map((region) => ({ ...region, ...region.text.spanOf() }));
  return ({ directive, span }) =>
    directive ?? around.find(({ start, end }) => start <= span.start && span.start < end)?.directive;
}

function reasonToSkip(example: Example, { docstring }: Passage, runner: Runner): string | undefined {
  if (docstring?.nested) return '`doctest` cannot reach the docstring of something that a function defines';
  const isSphinxOnly = example.kind === 'prompt' && example.style !== 'doctest';
  return isSphinxOnly && runner !== sphinx ? 'only Sphinx runs this directive' : undefined;
}

/**
 * The Python examples of a file under a runner's conventions, with one list for each docstring, or one for a page.
 * @param isWanted picks the examples that the runner gets to see
 */
export function sheetsOf(
  { text, host, passages }: Analysis,
  place: Place,
  runner: Runner,
  isWanted: (example: Example) => boolean,
): Entry[][] {
  const indices = [...passages.keys()];
  const isPage = host === 'markdown' || host === 'text';
  return (isPage ? [indices] : indices.map((index) => [index])).map((members) => {
    const examples = members.flatMap((index) => {
      const passage = passages[index]!;
      const own = passage.examples.filter((example) => example.language === 'python' && isWanted(example));
      const directiveOf = own.length > 0 ? directivesIn(passage, runner) : undefined;
      return own.map((example) => ({ example, passage, index, directive: directiveOf!(example) }));
    });
    if (examples.length === 0) return [];
    const sheet: Sheet = { place, text, docstring: isPage ? undefined : passages[members[0]!], examples };
    const [common, own] = [doctestplusMarks(sheet), runner.marks?.(sheet) ?? []];
    return examples.map(({ example, passage, index }, at): Entry => {
      const conditions = [
        ...versionCondition(example.directive),
        ...common[at]!.conditions!,
        ...(own[at]?.conditions ?? []),
      ];
      const skip = example.skip ?? reasonToSkip(example, passage, runner) ?? common[at]!.skip ?? own[at]?.skip;
      return { ...own[at], example, passage: index, conditions, skip };
    });
  });
}
