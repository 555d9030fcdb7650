import schema from '../../schema.json' with { type: 'json' };
import { attempt } from '../attempt.js';
import { nearest } from '../text/nearest.js';
import { defaultSettings, type Settings } from '../model/settings.js';

/** The part of JSON Schema that schema.json uses. That file is the only description of the settings. */
interface Schema {
  /** What a valid value is, in words that complete "must be". */
  readonly title?: string;
  readonly type?: string;
  readonly enum?: readonly string[];
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly items?: Schema;
  readonly pattern?: string;
  readonly format?: string;
  readonly minimum?: number;
  readonly maximum?: number;
}

export type KeyPath = readonly (string | number)[];

export interface Violation {
  readonly path: KeyPath;
  /** Whether the fault is in the last key of `path` or in its value. */
  readonly part: 'key' | 'value';
  readonly message: string;
}

type Table = Readonly<Record<string, unknown>>;

export const isTable = (value: unknown): value is Table =>
  typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Date);

/**
 * A key as the user would write it.
 *
 * @example
 * keyName(['python', 'runner']) // => 'python.runner'
 * keyName(['flags', 0]) // => 'flags[0]'
 */
export function keyName(path: KeyPath): string {
  return path.map((key, index) => (typeof key === 'number' ? `[${key}]` : index > 0 ? `.${key}` : key)).join('');
}

/** Everything in `raw` that schema.json forbids. */
export const findViolations = (raw: unknown): Violation[] => check(raw, schema, []);

/** Fills in what settings that have no violation leave out. */
export function withDefaults(valid: unknown): Settings {
  return merge(defaultSettings as unknown as Table, valid as Table) as unknown as Settings;
}

function merge(defaults: Table, given: Table): Table {
  const merged: Record<string, unknown> = { ...defaults };
  for (const [key, value] of Object.entries(given)) {
    if (value === undefined || key === '$schema') continue;
    merged[key] = isTable(value) ? merge(defaults[key] as Table, value) : value;
  }
  return merged;
}

function check(value: unknown, expected: Schema, path: KeyPath): Violation[] {
  const { properties, items } = expected;
  if (properties && isTable(value)) {
    return Object.entries(value).flatMap(([key, member]) => {
      if (!Object.hasOwn(properties, key)) return [unknownKey(path, key, Object.keys(properties))];
      return member === undefined ? [] : check(member, properties[key]!, [...path, key]);
    });
  }
  if (items && Array.isArray(value)) return value.flatMap((item, index) => check(item, items, [...path, index]));
  return fits(value, expected) ? [] : [wrongValue(value, expected, path)];
}

/** The values of the keyword `format`. */
export const formats: Readonly<Record<string, (text: string) => boolean>> = {
  'time-zone': (timeZone) => attempt(() => new Intl.DateTimeFormat('en', { timeZone })) !== undefined,
  moment(text) {
    const day = /^(\d{4}-\d\d-\d\d)(?:T|$)/.exec(text)?.[1];
    // `Date` takes 30 February for a day in March.
    return day !== undefined && !Number.isNaN(Date.parse(text)) && new Date(day).toISOString().startsWith(day);
  },
};

function fits(value: unknown, expected: Schema): boolean {
  if (typeof value === 'boolean') return expected.type === 'boolean';
  if (typeof value === 'string') {
    if (expected.enum) return expected.enum.includes(value);
    if (expected.format) return formats[expected.format]!(value);
    return expected.type === 'string' && new RegExp(expected.pattern ?? '', 'u').test(value);
  }
  if (typeof value !== 'number' || expected.type !== 'integer') return false;
  return Number.isInteger(value) && value >= (expected.minimum ?? value) && value <= (expected.maximum ?? value);
}

function unknownKey(parent: KeyPath, key: string, valid: readonly string[]): Violation {
  const path = [...parent, key];
  const noun = parent[0] === 'rules' ? 'rule' : 'setting';
  // ESLint's form of a rule id is a likely slip.
  const word = key.replace(/^doctest\//, '');
  const sibling = nearest(word, valid);
  const guesses = sibling ? [keyName([...parent, sibling])] : placesOf(word, schema, []);
  const advice =
    guesses.length > 0
      ? `Did you mean ${guesses.map((guess) => `\`${guess}\``).join(' or ')}?`
      : `The ${noun}s are: ${valid.filter((name) => name !== '$schema').join(', ')}.`;
  return { path, part: 'key', message: `Unknown ${noun} \`${keyName(path)}\`. ${advice}` };
}

/** Where a key that stands at the wrong level would be valid. */
function placesOf(key: string, within: Schema, path: KeyPath): string[] {
  return Object.entries(within.properties ?? {}).flatMap(([name, member]) => {
    const place = [...path, name];
    return name === key || keyName(place) === key ? [keyName(place)] : placesOf(key, member, place);
  });
}

const typeNames: Readonly<Record<string, string>> = { object: 'an object', array: 'a list', string: 'a string' };

function wrongValue(value: unknown, expected: Schema, path: KeyPath): Violation {
  const subject = path.length > 0 ? `\`${keyName(path)}\`` : 'The settings';
  const choices = expected.enum?.map((choice) => `"${choice}"`);
  const wanted = choices
    ? `${choices.slice(0, -1).join(', ')} or ${choices.at(-1)}`
    : ((path.length > 0 ? expected.title : undefined) ?? typeNames[expected.type ?? '']);
  const guess = guessValue(value, expected);
  const advice = guess === undefined ? '' : ` Did you mean ${JSON.stringify(guess)}?`;
  return { path, part: 'value', message: `${subject} must be ${wanted}, not ${describe(value)}.${advice}` };
}

function guessValue(value: unknown, expected: Schema): unknown {
  // ESLint and others also write a severity as a number or a Boolean.
  if (expected.enum?.includes('off') && /^(number|boolean)$/.test(typeof value)) {
    return value === true ? 'error' : ['off', 'warn', 'error'][Number(value)];
  }
  if (typeof value !== 'string' || value === '' || value.length > 80) return undefined;
  if (expected.enum) {
    const word = value.normalize('NFKC').trim().toLowerCase();
    const abbreviated = word === 'js' ? 'javascript' : word === 'ts' ? 'typescript' : undefined;
    const isStart = (choice: string): boolean => word !== '' && (choice.startsWith(word) || word.startsWith(choice));
    return nearest(abbreviated ?? word, expected.enum) ?? expected.enum.find(isStart);
  }
  if (expected.items) return fits(value, expected.items) ? [value] : undefined;
  return [Number(value), value.replace(/^\+/, '')].find((guess) => fits(guess, expected));
}

function describe(value: unknown): string {
  if (Array.isArray(value)) return 'a list';
  if (typeof value === 'string') return JSON.stringify(value.length > 80 ? `${value.slice(0, 80)}…` : value);
  if (value instanceof Date) return 'a date';
  if (typeof value === 'function') return 'a function';
  return isTable(value) ? 'an object' : String(value);
}
