import { dirname, join, relative, sep } from 'node:path';
import type { Analysis } from '../model/index.js';
import { sourceKind } from '../project/sources.js';
import type { Span } from '../text/span.js';

// The names that these kinds of page go by, in a path or a heading whose punctuation has become spaces.
const changelog = /\b(?:change ?logs?|changesets?|release ?notes|what ?s ?new|(?:breaking|api) changes?)\b/;
const changelogAlone = /^(?:\d+ )?(?:changes|history|news|releases?|(?:version|release) history)(?: v?\d.*)?$/;
const upgradeGuide = /\b(?:migrat(?:e|ing|ions?)|upgrad(?:e|es|ing)|porting|deprecations)\b|\bv?\d+ (?:x )?to v?\d+\b/;
const datedPost = /^(?:blog|posts)$|^(?:19|20)\d\d(?: ?[01]\d\b| ?[01]\d ?[0-3]\d\b|$)/;
const versionedCopy = /^(?:versioned docs|(?:docs )?(?:v|version )\d+(?: ?[\dx])*(?: docs)?|\d+(?: \d+)*(?: ?x| \d+))$/;
const versionedPage = /^readme v\d+(?: [\dx]+)*$/;
const formerVersions = /^(?:(?:previous|old|older|past) (?:versions?|releases)|archived?)$/;
const proposals = /^(?:rfcs?|adrs?|proposals?)$/;
/** A folder that holds design proposals if they are numbered: `peps/pep-0008`, `decisions/0001-x`. */
const numberedProposals = /^(?:decisions|[a-z]{1,3}eps?)$/;
const numbered = /^(?:[a-z]{3,5} ?)?\d{3,}\b/;
const inPaths = [
  changelog,
  changelogAlone,
  upgradeGuide,
  datedPost,
  versionedCopy,
  versionedPage,
  /^(?:rfc|deprecated)$/,
];
const inHeadings = [changelog, changelogAlone, upgradeGuide];

/** What a template shows is there to be replaced. */
const form = /^(?:issue|pull_request)?_template$/i;
const manifests = ['package.json', 'deno.json', 'pyproject.toml', 'setup.py', 'setup.cfg', '.git'];
const frontMatter = /^\ufeff?(---|\+\+\+)[\r\n]([^]*?)[\r\n]\1/;
const dateField = /^(?:date|pubDate|published\w*) *[:=] *["']?\d{4}-/m;
const draftStatus = /^\W*status\W+(?:draft|proposed|rejected|withdrawn|superseded)\b/im;
const heading = /^\ufeff?(#{1,6}) +(.+)$|^\ufeff?(\S.*)(?:\r\n?|\n)([=\-~^"*+#])\4{2,}[ \t]*$/gm;

const contains = ({ start, end }: Span, offset: number): boolean => start <= offset && offset < end;

const isNamed = (name: string, kinds: readonly RegExp[]): boolean => {
  const words = name.toLowerCase().replace(/[^\p{L}\d]+/gu, ' ');
  return kinds.some((kind) => kind.test(words.trim()));
};

/** The folders and the name of a page within its package. Where that package is kept says nothing about the page. */
function partsOfPath({ path, project }: Analysis): string[] {
  const isTop = (folder: string): boolean =>
    folder === project.root || manifests.some((name) => sourceKind(join(folder, name)));
  let top = dirname(path);
  while (!isTop(top) && top !== dirname(top)) top = dirname(top);
  return relative(isTop(top) ? top : dirname(path), path.replace(/\.\w+$/, '')).split(sep);
}

/** The sections under a heading such as "Upgrading from 1.x". */
function sectionsOf({ text, passages, host }: Analysis): Span[] {
  const blocks = passages.flatMap(({ examples }) => examples.map(({ span }) => span));
  const underlines: string[] = host === 'markdown' ? ['=', '-'] : [];
  const sections: Span[] = [];
  let open: { start: number; level: number } | undefined;
  for (const { 1: hashes, 2: after, 3: above, 4: underline = '', index } of text.matchAll(heading)) {
    if (hashes && host !== 'markdown') continue;
    if (!hashes && !underlines.includes(underline)) underlines.push(underline);
    const level = hashes?.length ?? underlines.indexOf(underline) + 1;
    const matters = open ? level <= open.level : isNamed(after ?? above!, inHeadings);
    if (!matters || blocks.some((block) => contains(block, index))) continue;
    if (open) sections.push({ start: open.start, end: index });
    open = isNamed(after ?? above!, inHeadings) ? { start: index, level } : undefined;
  }
  return open ? [...sections, { start: open.start, end: text.length }] : sections;
}

function findStretches(analysis: Analysis): Span[] {
  const fields = frontMatter.exec(analysis.text)?.[2] ?? '';
  const parts = partsOfPath(analysis);
  const isWhole =
    parts.some((part) => isNamed(part, inPaths)) ||
    parts.slice(0, -1).some((part) => isNamed(part, [proposals, formerVersions])) ||
    parts.some((part, index) => isNamed(part, [numberedProposals]) && isNamed(parts[index + 1] ?? '', [numbered])) ||
    parts.some((part) => form.test(part)) ||
    dateField.test(fields) ||
    draftStatus.test(analysis.text.slice(0, Math.min(500, analysis.passages[0]?.examples[0]?.span.start ?? 0))) ||
    isNamed(/^title *[:=](.*)/m.exec(fields)?.[1] ?? '', inHeadings);
  return isWhole ? [{ start: 0, end: analysis.text.length }] : sectionsOf(analysis);
}

const stretches = new WeakMap<Analysis, readonly Span[]>();

/**
 * Whether a place is in a page, or a section of one, that shows other versions of the project on purpose: a changelog,
 * an upgrade guide, a dated post, a design proposal, a template or a versioned copy of the docs. A doc comment is
 * always about the code beside it.
 */
export function isAboutOtherVersions(analysis: Analysis, offset: number): boolean {
  if (analysis.host !== 'markdown' && analysis.host !== 'text') return false;
  if (!stretches.has(analysis)) stretches.set(analysis, findStretches(analysis));
  return stretches.get(analysis)!.some((stretch) => contains(stretch, offset));
}

const removal = /\b(?:(?:was|were|been|is|are)\W+removed|no longer (?:available|exists?|supported|exported))\b/;
/** With the number of a version, these say for which readers a name still holds. */
const limit = /\b(?:prior to|until|no longer|not \w+ any ?more|deprecated (?:from|since|in|as of))\b/i;
const tellsOfEnd = (text: string): boolean =>
  removal.test(text) || (limit.test(text) && /\b(?:v\d|\d+\.[\dx])/.test(text));

/** The names that a page sets as code in a sentence on what is removed. Its author knows of those. */
export function namesKnownGone({ host, text }: Analysis): ReadonlySet<string> {
  const paragraphs = host === 'markdown' || host === 'text' ? text.replace(/\r\n?/g, '\n').split('\n\n') : [];
  const sentences = paragraphs.flatMap((each) => (tellsOfEnd(each) ? each.split(/[.!?]\s/) : []));
  const code = sentences.flatMap((each) => (tellsOfEnd(each) && each.match(/`[^`\n]+`/g)) || []);
  return new Set(code.flatMap((each) => each.match(/[\p{ID_Continue}$]+/gu) ?? []));
}
