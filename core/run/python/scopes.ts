import { basename } from 'node:path';
import type { Analysis, Example, Passage } from '../../model/index.js';
import type { Runner } from '../../project/runners/runner.js';
import { indexLines } from '../../text/lines.js';
import { claimRequests } from './claims.js';
import type { Entry } from './conventions.js';
import type { ScopeRequest, StepRequest } from './protocol.js';
import type { Page } from './sphinx-pages.js';

/** Whether a runner of the project runs the examples, the project has runners that do not, or it has none. */
export type Standing = 'collected' | 'uncollected' | 'unowned';

export interface Step {
  readonly request: StepRequest;
  /** Undefined for code that is not in the file. */
  readonly entry?: Entry | undefined;
  /** What a message calls it. */
  readonly subject: string;
}

export interface Scope extends Omit<ScopeRequest, 'steps'> {
  readonly steps: readonly Step[];
  /** The examples of the scope that do not run. */
  readonly leftOut: readonly Entry[];
  readonly standing: Standing;
  /** For docstrings that run inside a page of Sphinx. */
  readonly page?: Page | undefined;
}

/** An example of the file, or with `page` one of a page that includes the file's docstrings. */
export interface Member extends Entry {
  readonly page?: Page;
  /** Its offset in that page. */
  readonly at?: number;
}

/** The examples of the file that belong to a scope, whether they run or not. */
export const examplesOf = ({ steps, leftOut }: Scope): Example[] =>
  [...steps.flatMap(({ entry }) => entry ?? []), ...leftOut].map(({ example }) => example);

function roleOf({ example, page }: Member): StepRequest['role'] {
  const style = example.kind === 'prompt' ? example.style : undefined;
  return style === 'testsetup' ? 'setup' : style === 'testcleanup' ? 'cleanup' : page ? 'context' : 'example';
}

/** Set-up comes first and clean-up last, wherever they stand, and `*` follows a group's own. */
function groupsOf(members: readonly Member[]): Map<string, Member[]> {
  const groups = new Map<string, Member[]>();
  const everywhere: Member[] = [];
  for (const member of members) {
    const names = new Set(member.groups ?? ['default']);
    if (names.has('*')) everywhere.push(member);
    else for (const name of names) (groups.get(name) ?? groups.set(name, []).get(name)!).push(member);
  }
  const rank = (member: Member): number => ({ setup: 0, context: 1, example: 1, cleanup: 2 })[roleOf(member)];
  return new Map([...groups].map(([name, own]) => [name, [...own, ...everywhere].sort((a, b) => rank(a) - rank(b))]));
}

const writtenText = ({ content }: Passage, { example: { span } }: Entry): string =>
  content.text.slice(content.fromFile(span.start), content.fromFile(span.end));

/** Whether a mark forbids to run an example. Sybil's own are left to Sybil, which can evaluate their conditions. */
const isForbidden = ({ skip }: Entry): boolean => /\bmarked (?!`skip:)|\bunder `|remote data/.test(skip!);

/** Makes the scopes of one plan. */
export function scopeMaker(
  { path, text, project: { settings } }: Analysis,
  runner: Runner,
  only: number | undefined,
): {
  scopes: Scope[];
  addScopes(this: void, members: readonly Member[], standing: Standing, docstring?: Passage, page?: Page): void;
} {
  const indices = new Map<string, ReturnType<typeof indexLines>>();
  const lineOf = ({ example, page = { path, text, inclusions: [] } }: Member): number => {
    if (!indices.has(page.path)) indices.set(page.path, indexLines(page.text));
    return indices.get(page.path)!.positionAt(example.source.toFile(0)).line;
  };
  const modeOf = (example: Example): StepRequest['mode'] => {
    if (example.kind === 'block') return 'block';
    if (example.style !== 'doctest') return 'exec';
    return runner.name === 'xdoctest' ? 'loose' : settings.rules.continuation === 'off' ? 'each' : 'single';
  };

  let steps = 0;
  const stepOf = (member: Member, group: string): Step => {
    const { example, flags, conditions = [], page, number } = member;
    const role = roleOf(member);
    const request: StepRequest = {
      id: steps++,
      role,
      mode: modeOf(example),
      source: example.source.text,
      want: example.kind === 'prompt' ? example.want.text : '',
      claims: example.kind === 'block' ? claimRequests(example) : [],
      file: page?.path ?? path,
      line: lineOf(member),
      label:
        number !== undefined && example.kind === 'prompt' && role !== 'setup' && role !== 'cleanup'
          ? `${group}[${number}]`
          : null,
      flags: { ...example.flags, ...flags },
      conditions,
    };
    const what = role === 'setup' || role === 'cleanup' ? `The \`test${role}\` block` : 'The example';
    return page
      ? { request, subject: `${what} at ${basename(page.path)}:${request.line}` }
      : { entry: member, request, subject: what };
  };
  const settingStep = (key: 'setup' | 'teardown'): Step[] => {
    const source = settings.python[key];
    if (source.trim() === '') return [];
    const role = key === 'setup' ? 'setup' : 'cleanup';
    const place = { file: `<python.${key}>`, line: 1, label: null };
    const request = {
      id: steps++,
      role,
      mode: 'exec',
      source,
      want: '',
      claims: [],
      ...place,
      flags: {},
      conditions: [],
    } as const;
    return [{ request, subject: `The setting \`python.${key}\`` }];
  };

  const scopes: Scope[] = [];
  const matters = (member: Member): boolean =>
    !member.skip && roleOf(member) === 'example' && (only === undefined || member.passage === only);
  function addScopes(all: readonly Member[], standing: Standing, docstring?: Passage, page?: Page): void {
    for (const [group, members] of groupsOf(all)) {
      const last = members.findLastIndex(matters);
      if (last < 0) continue;
      const running = members.filter((each, at) => !each.skip && (at <= last || roleOf(each) === 'cleanup'));
      const leftOut = members.filter((each) => each.skip && !each.page);
      const isBlockRunner = !runner.collectsPrompts;
      const owner = docstring?.docstring?.owner;
      // xdoctest reads the source, and so finds every docstring that opens a body.
      const isFound = owner !== 'variable' && (isBlockRunner || owner === 'attribute' || runner.name === 'xdoctest');
      scopes.push({
        id: scopes.length,
        name: docstring?.name ?? (runner.name === 'sphinx' && group !== 'default' ? group : ''),
        marks: docstring && !isFound ? running.map((each) => writtenText(docstring, each)) : null,
        isProgram: isBlockRunner,
        fixtures: [...new Set(running.flatMap(({ fixtures = [] }) => fixtures))],
        omitted: runner.name === 'sybil' ? leftOut.filter(isForbidden).map(lineOf) : [],
        steps: [...settingStep('setup'), ...running.map((each) => stepOf(each, group)), ...settingStep('teardown')],
        leftOut,
        standing,
        page,
      });
    }
  }
  return { scopes, addScopes };
}
