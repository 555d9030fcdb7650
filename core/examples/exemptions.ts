import type { Marks, Region } from '../hosts/excerpt.js';
import type { Language, Project } from '../model/index.js';
import type { Reading } from './reading.js';

/** Why the syntax of an example is not checked, if a mark says so. */
export function skipMark(marks: Marks, flags: Readonly<Record<string, boolean>>, isFirst: boolean): string | undefined {
  if (flags.SKIP) return 'it is marked +SKIP';
  return isFirst || !marks.skipsFirstOnly ? marks.skip : undefined;
}

/** Whether the example may be for another Python than the one whose grammar is used here, or for none at all. */
export const isConditional = ({ directive }: Marks): boolean =>
  directive !== undefined &&
  ('pyversion' in directive.options || /version|^true$|\bpy\d/i.test(directive.options.skipif ?? ''));

export const isXdoctest = (project: Project, language: Language): boolean =>
  language === 'python' && project.python().runner === 'xdoctest';

/** Whether the example is in a reST block that Sphinx shows and never runs. */
export const isDisplayOnly = ({ directive }: Marks): boolean =>
  directive !== undefined && /^(?:literal-block|code|code-block|sourcecode)$/.test(directive.name);

export const expectsSyntaxError = (output: string): boolean =>
  /^\s*(?:Uncaught:? |! |Thrown: )?(?:builtins\.)?(?:Syntax|Indentation|Tab)Error\b/m.test(output);

/** Comments for the body of a block, or an arrow to the result below. */
const sketch = /^[^\n#]*:(?:\n +#.*)+$|^[\w.]+\([^()]*\) ->$/;
const python2Title = /^\W*(?:\.\. .*\s+)*(?:# .*Python 2\b|[*=#\s]*.*Python 2\b.*(?:\r\n?|\n)[*=#]{4})/;
const python2Syntax = /\b(?:print|exec) +[^\s(=]|\b0\d|\dL\b|<>|`|\bur['"]|\braise \w+,/;

/**
 * Why Python that does not parse is nevertheless what its author wants to show, if it is. Docstrings get no such
 * allowance, because `doctest` runs them.
 */
export function illustration({ document, excerpt }: Reading, region: Region, code: string): string | undefined {
  if (region.language !== 'python' || excerpt.docstring) return undefined;
  if (/<tab\b[\w ]*>|\[tab\]/i.test(code) || (isDisplayOnly(region) && /^[\w.]+\.$/.test(code)))
    return 'it shows tab completion';
  if (isDisplayOnly(region) && sketch.test(code)) return 'it is a sketch';
  const isHistory = python2Syntax.test(code) && python2Title.test(document.text.slice(0, 400));
  return isHistory ? 'its page is about Python 2' : undefined;
}
