import { isChangelog } from '../../files/kinds.js';
import { LimitError, maxContainerDepth } from '../../model/limits.js';
import type { Document, Language, Project } from '../../model/index.js';
import { contentStart } from '../../text/lines.js';
import type { MappedText } from '../../text/mapped-text.js';
import { docText, splitLines } from '../../text/split.js';
import { addDirective, isVerbatim, splitOptions } from '../directives.js';
import type { Excerpt, Extraction, Marks, Region } from '../excerpt.js';
import { readInfo } from '../info-string.js';
import { pythonKind } from '../listings.js';
import { namesSyntaxError, trackSkipMarks } from '../skip-marks.js';
import { rstRegions } from '../text/rst.js';
import { markdownBlocks, type Flavour } from './blocks.js';

const frontMatter = /^(---|\+\+\+)[ \t]*\n(?:[\w"'#[].*\n(?:.*\n)*?)?(?:\1|\.\.\.)[ \t]*(?:\n|$)/;
/** HTML, MDX and MyST comments. */
const comments = /<!--+\s*(.*?)\s*-+->|\{\/\*\s*(.*?)\s*\*\/\}|^% *(.*)/gm;

/** Where TypeDoc's pages give the source of a declaration. Their signatures are no TypeScript. */
const definedIn = /^(?:#+ Defined in\s+|Defined in: )\[?\S+:\d/m;

/** The head of API Extractor's reports, which list declarations and are never edited. */
const apiReport = /^\W*API Report File for "/;

/** Why no block of a page is an example to check, if that is so. */
function skipOfPage(path: string, text: string, flavour: Flavour): string | undefined {
  if (apiReport.test(text)) return 'it is a generated report';
  return isChangelog(path) && flavour === 'markdown' ? 'a changelog shows earlier versions' : undefined;
}

function fenceRegion(info: string, text: MappedText, above: Marks, fallback: Language): Region | undefined {
  const { language, label, marks } = readInfo(info);
  if (language === 'foreign') return undefined;
  const kind = (language ?? fallback) === 'python' ? pythonKind(text.text, label) : language ? 'fence' : 'prose';
  if (kind === 'literal') return undefined;
  return {
    ...above,
    ...marks,
    skip: marks.skip ?? above.skip,
    kind,
    text,
    language: language ?? fallback,
    doubtful: !language,
  };
}

/** Each code block is a passage. A `testoutput` block belongs to the passage of its `testcode`. */
export function extractMarkdown({ path, text }: Document, project: Project): Extraction {
  const fallback = project.settings.language ?? 'python';
  const flavour: Flavour = /\.mdx$/i.test(path) ? 'mdx' : 'markdown';
  const pageSkip = skipOfPage(path, text, flavour);
  const skipMarks = trackSkipMarks();
  // One list for the whole document, since a `testoutput` changes an earlier region.
  const regions: Region[] = [];
  const blocks: { excerpt: Omit<Excerpt, 'regions'>; from: number; to: number }[] = [];
  let heading = '';
  let paragraph = '';
  let followsHeading = false;
  const isGenerated = definedIn.test(text);

  const scan = (source: MappedText, depth: number): void => {
    if (depth > maxContainerDepth) {
      throw new LimitError(`More than ${maxContainerDepth} directives are nested in each other. Flatten them.`);
    }
    for (const block of markdownBlocks(source, flavour)) {
      if (block.type !== 'code') {
        if (block.type === 'heading') heading = block.text;
        paragraph = block.text;
        followsHeading = block.type === 'heading';
        const markup = block.text.replace(/`[^`\n]+`/g, '');
        for (const match of markup.matchAll(comments)) skipMarks.read(match[1] ?? match[2] ?? match[3]!);
        continue;
      }
      const [, name, argument] = /^\{([A-Za-z][\w:-]*)\}[ \t]*(.*)/.exec(block.info) ?? [];
      const isDirective = name !== undefined && (isVerbatim(name) || readInfo(name).language === 'foreign');
      if (isDirective && name !== 'eval-rst' && !isVerbatim(name)) {
        scan(block.body, depth + 1);
        continue;
      }
      const from = regions.length;
      const isSignature = isGenerated && followsHeading && !heading.startsWith('Example');
      const marks = {
        skip: pageSkip ?? (isSignature ? 'it is a generated signature' : undefined),
        ...skipMarks.take(),
        skipsFirstOnly: false,
        showsError: namesSyntaxError(paragraph),
      };
      [paragraph, followsHeading] = ['', false];
      if (name === 'eval-rst') {
        for (const region of rstRegions(block.body, fallback))
          regions.push(marks.skip ? { ...region, ...marks } : region);
      } else if (isDirective) {
        const { options, body } = splitOptions(splitLines(block.body.text));
        const directive = { name, argument: argument!, options };
        addDirective(regions, { directive, source: block.body, body, marks }, fallback);
      } else {
        const region = fenceRegion(block.info, block.body, marks, fallback);
        if (region) regions.push(region);
      }
      const span = source.spanOf(block.start, block.end);
      blocks.push({
        excerpt: { kind: 'code-block', span, name: heading, content: block.body },
        from,
        to: regions.length,
      });
    }
  };

  const content = docText(text, contentStart(text), text.length);
  scan(content.slice(frontMatter.exec(content.text)?.[0].length ?? 0), 0);
  return {
    excerpts: blocks.map(({ excerpt, from, to }) => {
      const own = regions.slice(from, to);
      const end = Math.max(excerpt.span.end, own.at(-1)?.want?.spanOf().end ?? 0);
      return { ...excerpt, span: { start: excerpt.span.start, end }, regions: own };
    }),
  };
}
