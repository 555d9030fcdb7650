import { existsSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { nearest, ruleIds, type RuleId, type Settings } from '../core/index.js';
import { formats, type Format } from './reporters/index.js';

/** The command line asks for something that cannot be done. The message says how to ask instead. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
}

export interface Options {
  readonly command: 'check' | 'list' | 'script' | 'debug' | 'help' | 'version' | 'explain';
  /** The rule to explain. */
  readonly explain: RuleId | undefined;
  /** As typed: each may end in `:LINE`. Empty if the text comes from the standard input. */
  readonly paths: readonly string[];
  readonly fix: boolean;
  /** Also set by `update`. */
  readonly run: boolean;
  readonly update: boolean;
  readonly diff: boolean;
  readonly format: Format;
  readonly verbose: boolean;
  readonly quiet: boolean;
  readonly bail: boolean;
  readonly statistics: boolean;
  readonly baseline: 'use' | 'write' | 'ignore';
  /** What `--rule` and `--strict` put on top of the settings. */
  readonly overrides: Partial<Pick<Settings, 'rules' | 'strict'>>;
  readonly jobs: number | undefined;
  readonly config: string | undefined;
  readonly stdinFilename: string | undefined;
}

interface Flag {
  readonly help: string;
  /** What the help calls its value, if it takes one. */
  readonly value?: string;
  readonly short?: string;
}

export const flags = {
  fix: { help: 'Apply the safe fixes' },
  run: { help: 'Execute the examples and compare their results' },
  update: { help: 'Execute the examples and rewrite stale output' },
  diff: { help: 'With --fix or --update: print a patch and write nothing' },
  strict: { help: 'Report what was not checked, and a run that verified nothing' },
  rule: { help: 'Set a rule to error, warn or off; may be repeated', value: 'ID:SEVERITY' },
  'write-baseline': { help: "Record today's findings, so that only new ones are reported" },
  'ignore-baseline': { help: 'Report the recorded findings too' },
  format: { help: 'pretty (default), concise, json, github, sarif or junit', value: 'NAME', short: 'f' },
  statistics: { help: 'Count the findings of each rule, in place of listing them' },
  verbose: { help: 'List every example with its verdict, and what could not be checked' },
  quiet: { help: 'Report errors only', short: 'q' },
  list: { help: 'List the doc comments and code blocks that hold examples' },
  script: { help: 'Print one of them as a script' },
  debug: { help: "Run one of them under pdb or Node's inspector" },
  config: { help: 'Take the settings from this file', value: 'FILE', short: 'c' },
  'stdin-filename': { help: 'Check the standard input as if it were this file', value: 'FILE' },
  jobs: { help: 'Run this many files at once (default: one per core)', value: 'N', short: 'j' },
  bail: { help: 'Stop after the first file with a finding' },
  explain: { help: "Print a rule's page", value: 'ID' },
  help: { help: 'Print this help', short: 'h' },
  version: { help: 'Print the version', short: 'v' },
} as const satisfies Record<string, Flag>;

type FlagName = keyof typeof flags;
export const flagEntries = Object.entries(flags) as [FlagName, Flag][];

/** Each flag, with those that make no sense beside it. */
const conflicts: readonly (readonly [FlagName, readonly FlagName[]])[] = [
  ['verbose', ['quiet']],
  ['list', ['script', 'debug', 'fix', 'run', 'update']],
  ['script', ['debug', 'fix', 'run', 'update']],
  ['write-baseline', ['list', 'script', 'debug', 'diff', 'bail', 'stdin-filename', 'ignore-baseline', 'statistics']],
  ['statistics', ['list', 'script', 'debug']],
  ['debug', ['fix', 'update', 'stdin-filename']],
];

/** Throws `UsageError`. */
export function parseArguments(args: string[]): Options {
  const { given, positionals } = readFlags(args);
  const command =
    (['help', 'version', 'explain', 'list', 'script', 'debug'] as const).find((name) => given.has(name)) ?? 'check';
  for (const [name, others] of conflicts) {
    const other = given.has(name) && others.find((each) => given.has(each));
    if (other) throw new UsageError(`--${name} cannot be combined with --${other}.`);
  }
  if (given.has('diff') && !given.has('fix') && !given.has('update')) {
    throw new UsageError('--diff shows what --fix or --update would change: add one of them.');
  }
  const last = (name: FlagName): string | undefined => given.get(name)?.at(-1);
  const format = readFormat(last('format') ?? 'pretty');
  if (given.has('statistics') && !['pretty', 'concise', 'json'].includes(format)) {
    throw new UsageError(`--statistics prints text or JSON, not the format \`${format}\`.`);
  }
  const rules = Object.fromEntries(given.get('rule')?.flatMap((list) => list.split(',').map(readRuleSetting)) ?? []);
  return {
    command,
    explain: given.has('explain') ? readRuleId(last('explain')!) : undefined,
    paths: readPaths(positionals, given.has('stdin-filename')),
    fix: given.has('fix'),
    run: given.has('run') || given.has('update'),
    update: given.has('update'),
    diff: given.has('diff'),
    format,
    verbose: given.has('verbose'),
    quiet: given.has('quiet'),
    bail: given.has('bail'),
    statistics: given.has('statistics'),
    baseline: given.has('write-baseline') ? 'write' : given.has('ignore-baseline') ? 'ignore' : 'use',
    overrides: given.has('strict') ? { rules, strict: true } : { rules },
    jobs: readJobs(last('jobs')),
    config: last('config'),
    stdinFilename: last('stdin-filename'),
  };
}

/** Parses leniently and checks the tokens here, because the errors of `parseArgs` offer no way out. */
function readFlags(args: string[]): { given: Map<FlagName, string[]>; positionals: string[] } {
  const options = Object.fromEntries(
    flagEntries.map(([name, { value, short }]) => [
      name,
      { type: value ? ('string' as const) : ('boolean' as const), ...(short && { short }) },
    ]),
  );
  const { tokens, positionals } = parseArgs({ args, options, strict: false, tokens: true });
  const given = new Map<FlagName, string[]>();
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const [name, flag] = flagEntries.find(([each]) => each === token.name) ?? [];
    if (!name || !flag) {
      const guess = nearest(token.name, Object.keys(flags));
      const advice = guess ? `Did you mean --${guess}?` : '--help lists the options.';
      throw new UsageError(`Unknown option ${token.rawName}. ${advice}`);
    }
    if (flag.value && (!token.value || (!token.inlineValue && token.value.startsWith('--')))) {
      throw new UsageError(`--${name} needs a value: --${name} ${flag.value}.`);
    }
    if (!flag.value && token.value !== undefined) throw new UsageError(`--${name} takes no value.`);
    given.set(name, [...(given.get(name) ?? []), token.value ?? '']);
  }
  return { given, positionals };
}

function readPaths(positionals: string[], fromStdin: boolean): string[] {
  if (positionals.includes('')) throw new UsageError('A path is empty. To check the working folder, write `.`.');
  refuseSubcommand(positionals);
  if (fromStdin) {
    if (positionals.every((path) => path === '-')) return [];
    throw new UsageError('--stdin-filename checks the standard input alone: leave out the paths.');
  }
  if (positionals.includes('-')) {
    throw new UsageError('To check the standard input, add --stdin-filename FILE: its extension tells how to read it.');
  }
  return positionals.length > 0 ? positionals : ['.'];
}

/** Other linters take a verb first. */
function refuseSubcommand([first = '', ...paths]: readonly string[]): void {
  const isFlag = Object.hasOwn(flags, first);
  if (!(isFlag || first === 'check' || first === 'lint') || existsSync(first)) return;
  const meant = ['doctest-lint', ...(isFlag ? [`--${first}`] : []), ...paths].join(' ');
  throw new UsageError(
    `There is no file or folder \`${first}\`, and doctest-lint has no subcommands. Did you mean \`${meant}\`?`,
  );
}

function readRuleId(written: string): RuleId {
  const name = written.trim().replace(/^doctest\//, '');
  const id = ruleIds.find((each) => each === name);
  if (id) return id;
  const guess = nearest(name, ruleIds);
  throw new UsageError(
    `Unknown rule \`${written}\`. ${guess ? `Did you mean \`${guess}\`?` : `The rules are: ${ruleIds.join(', ')}.`}`,
  );
}

function readRuleSetting(text: string): [RuleId, NonNullable<Settings['rules'][RuleId]>] {
  const [name = '', ...rest] = text.split(/[:=]/);
  const id = readRuleId(name);
  const severity = (['error', 'warn', 'off'] as const).find((each) => each === rest.join(':').trim());
  if (!severity) throw new UsageError(`--rule needs a severity: --rule ${id}:error, ${id}:warn or ${id}:off.`);
  return [id, severity];
}

function readFormat(name: string): Format {
  if (Object.hasOwn(formats, name)) return name as Format;
  const guess = nearest(name, Object.keys(formats));
  const advice = guess ? `Did you mean \`${guess}\`?` : `The formats are: ${Object.keys(formats).join(', ')}.`;
  throw new UsageError(`Unknown format \`${name}\`. ${advice}`);
}

function readJobs(value: string | undefined): number | undefined {
  if (value === undefined) return undefined;
  if (/^[1-9]\d*$/.test(value)) return Number(value);
  throw new UsageError(`--jobs must be a whole number from 1 up, not \`${value}\`.`);
}
