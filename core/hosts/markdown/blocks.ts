import type { MarkdownIt, StateBlock } from 'markdown-it';
import { lazy } from '../../installation.js';
import { TextBuilder, type MappedText } from '../../text/mapped-text.js';
import { splitLines, type Line } from '../../text/split.js';

export type Flavour = 'markdown' | 'mdx';

/** A block that matters for examples. Its offsets count in the text that was parsed. */
export type Block =
  | {
      readonly type: 'code';
      readonly info: string;
      readonly start: number;
      readonly end: number;
      readonly body: MappedText;
    }
  | { readonly type: 'heading' | 'other'; readonly text: string };

/** The build for browsers is one file, which loads sooner. */
const markdownIt = lazy<typeof import('markdown-it').default>('markdown-it/browser');
const interrupts = { alt: ['paragraph', 'reference', 'blockquote', 'list'] };

const lineText = (state: StateBlock, line: number): string =>
  state.src.slice(state.bMarks[line]! + state.tShift[line]!, state.eMarks[line]);

/** Parses the lines from `line` on that are indented by `indent` as if they were not. */
function parseIndented(state: StateBlock, line: number, endLine: number, indent: number): void {
  const outer = state.blkIndent;
  state.blkIndent = indent;
  state.line = line;
  // The level is what markdown-it limits nesting by.
  state.level++;
  state.md.block.tokenize(state, line, endLine);
  state.level--;
  state.blkIndent = outer;
}

/** MkDocs' admonitions (`!!! note`, `??? note`) and tabs (`=== "Title"`), whose content is indented. */
function admonition(state: StateBlock, line: number, endLine: number, silent: boolean): boolean {
  if (state.sCount[line]! - state.blkIndent >= 4) return false;
  if (!/^(?:!!! ?[\w"]|\?\?\?\+? ?[\w"]|===[+!]{0,2} +")/.test(lineText(state, line))) return false;
  if (!silent) parseIndented(state, line + 1, endLine, state.sCount[line]! + 4);
  return true;
}

/** MyST's `:::{name}`, which means what a backtick fence means. */
function colonFence(state: StateBlock, line: number, endLine: number, silent: boolean): boolean {
  const [, colons, info] = /^(:{3,}) *(\{[\w:-]+\}.*)/.exec(lineText(state, line)) ?? [];
  if (!colons || state.sCount[line]! - state.blkIndent >= 4) return false;
  if (silent) return true;
  const isCloser = (text: string): boolean => text.startsWith(colons) && /^:+\s*$/.test(text);
  const isInside = (at: number): boolean => at < endLine && (state.isEmpty(at) || state.sCount[at]! >= state.blkIndent);
  let end = line + 1;
  while (isInside(end) && !isCloser(lineText(state, end))) end++;
  state.line = isInside(end) ? end + 1 : end;
  const token = state.push('fence', 'code', 0);
  token.info = info!;
  token.content = state.getLines(line + 1, end, state.sCount[line]!, true);
  token.map = [line, state.line];
  return true;
}

/** MDX has no indented code: indentation only lays out the content of JSX elements. */
function mdxIndentation(state: StateBlock, line: number, endLine: number, silent: boolean): boolean {
  if (state.sCount[line]! - state.blkIndent < 4) return false;
  if (silent) return /^(?:```|~~~)/.test(lineText(state, line));
  parseIndented(state, line, endLine, state.sCount[line]!);
  return true;
}

/** In MDX a tag on a line of its own does not start an HTML block that would swallow a fence. */
function mdxTag(state: StateBlock, line: number, _endLine: number, silent: boolean): boolean {
  if (!/^<\/?[A-Za-z][^]*>\s*$/.test(lineText(state, line))) return false;
  if (!silent) state.line = line + 1;
  return true;
}

/** A comment of MDX, in which a fence is only text. Docusaurus reads `.md` files so too. */
function mdxComment(state: StateBlock, line: number, endLine: number, silent: boolean): boolean {
  const start = state.bMarks[line]! + state.tShift[line]!;
  if (!state.src.startsWith('{/*', start) || state.sCount[line]! - state.blkIndent >= 4) return false;
  const env = state.env as { lastCommentEnd?: number };
  if (start > (env.lastCommentEnd ??= state.src.lastIndexOf('*/'))) return false;
  if (silent) return true;
  const end = state.src.indexOf('*/', start);
  for (state.line = line + 1; state.line < endLine && state.bMarks[state.line]! <= end;) state.line++;
  state.push('html_block', '', 0).content = state.getLines(line, state.line, state.blkIndent, true);
  return true;
}

/** Sybil's block that runs and is not shown: in an HTML comment, or in MyST's `%` lines. */
function invisibleCode(state: StateBlock, line: number, endLine: number, silent: boolean): boolean {
  const [, opener, label] = /^(<!--+|%) *invisible-code-block:+ *(\w+)\s*$/.exec(lineText(state, line)) ?? [];
  if (!opener || state.sCount[line]! - state.blkIndent >= 4) return false;
  if (silent) return true;
  const isInside = (text: string): boolean => (opener === '%' ? text.startsWith('%') : !text.includes('-->'));
  let end = line + 1;
  while (end < endLine && isInside(lineText(state, end))) end++;
  state.line = opener === '%' ? end : Math.min(end + 1, endLine);
  const token = state.push('fence', 'code', 0);
  const content = state.getLines(line + 1, end, state.sCount[line]!, true);
  token.info = `{invisible-code-block} ${label}`;
  token.content = opener === '%' ? content.replace(/^%/gm, '') : content;
  token.map = [line, state.line];
  return true;
}

const parsers: Partial<Record<Flavour, MarkdownIt>> = {};

function createParser(flavour: Flavour): MarkdownIt {
  const parser = markdownIt()('commonmark', { maxNesting: 100 });
  parser.core.ruler.enableOnly(['block']);
  parser.block.ruler.before('fence', 'admonition', admonition, interrupts);
  parser.block.ruler.before('fence', 'colon_fence', colonFence, interrupts);
  parser.block.ruler.before('fence', 'mdx_comment', mdxComment, interrupts);
  parser.block.ruler.before('fence', 'invisible_code', invisibleCode, interrupts);
  if (flavour === 'mdx') {
    parser.block.ruler.at('code', mdxIndentation, interrupts);
    parser.block.ruler.before('fence', 'mdx_tag', mdxTag, interrupts);
  }
  return parser;
}

/** Maps a block's content back: each of its lines is the end of a source line, but for a tab that was cut in two. */
function mapContent(source: MappedText, lines: readonly Line[], first: number, content: string): MappedText {
  const builder = new TextBuilder();
  const texts = content === '' ? [] : content.replace(/\n$/, '').split('\n');
  texts.forEach((text, index) => {
    const line = lines[first + index]!;
    let padding = 0;
    while (text[padding] === ' ' && !line.text.endsWith(text.slice(padding))) padding++;
    const start = line.end - (text.length - padding);
    if (padding > 0) builder.add(' '.repeat(padding), source.toFile(start - 1), source.toFile(start));
    builder.copy(source, start, index < texts.length - 1 ? line.end + 1 : line.end);
  });
  return builder.build(source.toFile(lines[first]?.start ?? source.text.length));
}

/** The code blocks, headings, HTML and paragraphs of Markdown, in order and out of their containers. */
export function markdownBlocks(source: MappedText, flavour: Flavour): Block[] {
  const tokens = (parsers[flavour] ??= createParser(flavour)).parse(source.text, {});
  const lines = splitLines(source.text);
  return tokens.flatMap(({ type, map, info, content }, index): Block[] => {
    if (type === 'inline' || type === 'html_block') {
      return [{ type: tokens[index - 1]?.type === 'heading_open' ? 'heading' : 'other', text: content }];
    }
    if (!map || (type !== 'fence' && type !== 'code_block')) return [];
    const body = mapContent(source, lines, type === 'fence' ? map[0] + 1 : map[0], content);
    return [{ type: 'code', info: info.trim(), start: lines[map[0]]!.start, end: lines[map[1] - 1]!.end, body }];
  });
}
