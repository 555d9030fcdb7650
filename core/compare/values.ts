import { inspect, types } from 'node:util';
import { attempt } from '../attempt.js';
import { readDate } from '../examples/claims/dates.js';
import { matchesDate } from './dates.js';
import { anything, ownText, Shown, typeNamesOf, WrittenDate } from './patterns.js';
import { isNear } from './printed.js';
import { matchesWildcards } from './text.js';

export interface Leniency {
  /** Whether `...` in an expected string stands for any text. */
  readonly wildcards: boolean;
  /** The size of the last digit written, for the magnitudes that hold only that far. */
  readonly precisions: ReadonlyMap<number, number>;
  /** Whether a string or a number also stands for an instance that prints itself so, as a decimal, a URL or a date does. */
  readonly byText?: boolean;
  /** Whether the items of an array may come in any order. */
  readonly anyOrder?: boolean;
}

const equalityMethods = ['fantasy-land/equals', 'equals', 'eq', 'isEqual'];

type Fields = Record<PropertyKey, unknown>;

const isObject = (value: unknown): value is Fields => typeof value === 'object' && value !== null;
const tagOf = (value: unknown): string => Object.prototype.toString.call(value);

export function isPlainObject(value: unknown): boolean {
  return isObject(value) && [Object.prototype, null].includes(Object.getPrototypeOf(value) as object | null);
}

const keysOf = (value: object): PropertyKey[] =>
  Reflect.ownKeys(value).filter((key) => Object.prototype.propertyIsEnumerable.call(value, key));

/** Whether `actual` is the value that an example expects. Key order does not matter; types do. */
export function matchesValue(expected: unknown, actual: unknown, leniency: Leniency): boolean {
  const { wildcards, precisions, byText, anyOrder } = leniency;
  /** The pairs that are being compared further up, which a cycle may take to be equal. */
  const open = new Map<object, Set<object>>();

  function matches(want: unknown, got: unknown): boolean {
    if (want === anything || Object.is(want, got)) return true;
    const text = byText && (typeof want === 'string' || typeof want === 'number') ? ownText(got) : undefined;
    if (text !== undefined && typeof want === 'number' && matches(want, numberOf(got))) return true;
    if (byText && typeof want === 'string' && Array.isArray(got) && got.length > 1) {
      const texts = got.map(ownText);
      return !texts.includes(undefined) && want.replaceAll(', ', ',') === texts.join();
    }
    if (text !== undefined) return text !== '' && matches(want, typeof want === 'number' ? Number(text) : text);
    if (byText && typeof want === 'string' && types.isDate(got)) return !!readDate(want) && matchesDate(want, got);
    if (want instanceof WrittenDate) {
      const date = dateOf(got);
      return date ? matchesDate(want.text, date) : want.text === got;
    }
    switch (typeof want) {
      case 'number': {
        const unit = precisions.get(Math.abs(want));
        if (byText && typeof got === 'number' && isNoise(want, got)) return true;
        // Nobody means "not -0" by 0.
        return typeof got === 'number' && (unit ? isNear(want, got, unit) : Object.is(want, 0) && got === 0);
      }
      case 'string':
        return typeof got === 'string' && wildcards && matchesWildcards(want.replaceAll('…', '...'), got);
      case 'symbol':
        return typeof got === 'symbol' && want.description === got.description;
      case 'function':
        return isInstance(got, want) || (typeof got === 'function' && isSameFunction(want, got));
    }
    if (!isObject(want) || !isObject(got)) return false;
    const partners = open.get(want) ?? new Set();
    if (partners.has(got)) return true;
    open.set(want, partners.add(got));
    try {
      return matchesObject(want, got);
    } finally {
      partners.delete(got);
    }
  }

  /** What a `toJSON` gave. As in `JSON.stringify` it is not asked again, since it may be one more instance. */
  const converted = new WeakSet<object>();

  function matchesObject(want: Fields, got: Fields): boolean {
    if (want instanceof Shown) return matchesShown(want, got);
    const isLoose = byText && isOfOwnClass(got);
    if (
      isLoose &&
      (Array.isArray(want) || isPlainObject(want)) &&
      typeof got.toJSON === 'function' &&
      !converted.has(got)
    ) {
      const data = attempt(() => (got.toJSON as () => unknown)());
      if (data !== got && isObject(data)) {
        converted.add(data);
        if (matches(want, data)) return true;
      }
    }
    if (Array.isArray(want)) {
      const items = Array.isArray(got)
        ? got
        : isLoose || (byText && types.isTypedArray(got))
          ? itemsOf(got)
          : undefined;
      return !!items && (anyOrder ? matchesUnordered(want, [...items]) : matchesList(want, items));
    }
    // Of an instance, docs write the fields that matter.
    if (
      isLoose &&
      isPlainObject(want) &&
      keysOf(want).length > 0 &&
      matchesFields({ ...want, [anything]: anything }, got)
    )
      return true;
    if (isPlainObject(want)) {
      // Docs write an instance as its fields, or as it prints itself.
      const shown = typeof got[inspect.custom] === 'function' ? shownAs(got) : undefined;
      return (isRecord(got) && matchesFields(want, got)) || (isObject(shown) && shown !== got && matches(want, shown));
    }
    if (tagOf(want) !== tagOf(got) || want.constructor?.name !== got.constructor?.name) return false;
    if (types.isMap(want) || types.isSet(want)) return matchesUnordered([...want], [...(got as unknown as unknown[])]);
    if (types.isTypedArray(want)) return matchesList([...want], [...(got as unknown as unknown[])]);
    if (types.isDate(want) || types.isBoxedPrimitive(want)) return matches(want.valueOf(), got.valueOf());
    if (want instanceof Error) return matches(want.message, got.message);
    // The class knows which of its fields count, and which only hold a cache.
    const equals = equalityMethods.map((name) => want[name]).find((method) => typeof method === 'function');
    if (equals && attempt(() => equals.call(want, got) === true)) return true;
    if (!matchesFields(want, got)) return false;
    // Without public fields, all that tells two instances apart is how they show themselves.
    return keysOf(want).length > 0 || views.every((view) => attempt(() => view(want)) === attempt(() => view(got)));
  }

  function matchesShown({ name, size, contents }: Shown, got: Fields): boolean {
    if (!typeNamesOf(got).includes(name.replace(/.*\./, ''))) return false;
    if (!Array.isArray(contents) && types.isMap(got))
      return matchesFields(contents, Object.fromEntries(got as Map<string, unknown>));
    if (!Array.isArray(contents)) return matchesFields(contents, got) && (isRecord(got) || anything in contents);
    const items = itemsOf(got);
    if (!items || (size !== undefined && size !== items.length)) return false;
    return types.isMap(got) || types.isSet(got) ? matchesUnordered(contents, items) : matchesList(contents, items);
  }

  function matchesFields(want: Fields, got: Fields): boolean {
    const keys = keysOf(want).filter((key) => key !== anything);
    const isOpen = anything in want;
    const written = (key: PropertyKey): boolean => typeof key === 'string' || key in want;
    if (!isOpen && keysOf(got).some((key) => written(key) && !Object.hasOwn(want, key))) return false;
    return keys.every((key) => key in got && matches(want[key], got[key]));
  }

  /** Each `...` takes as few items as it can, and more if what follows does not match. */
  function matchesList(want: readonly unknown[], got: readonly unknown[]): boolean {
    let [wanted, taken] = [0, 0];
    let retry: [number, number] | undefined;
    while (taken < got.length) {
      if (want[wanted] === anything) retry = [++wanted, taken];
      else if (wanted < want.length && matches(want[wanted], got[taken])) [wanted, taken] = [wanted + 1, taken + 1];
      else if (retry) [wanted, taken] = [retry[0], ++retry[1]];
      else return false;
    }
    return Array.from(want.slice(wanted)).every((item) => item === anything);
  }

  function matchesUnordered(want: readonly unknown[], got: unknown[]): boolean {
    const items = want.filter((item) => item !== anything);
    const found = items.every((item) => {
      const index = got.findIndex((other) => matches(item, other));
      return index >= 0 && got.splice(index, 1);
    });
    return found && (got.length === 0 || items.length < want.length);
  }

  return matches(expected, actual);
}

/** An instance of a class that the language does not bring. */
function isOfOwnClass(value: Fields): boolean {
  const type: unknown = (Object.getPrototypeOf(value) as Fields | null)?.constructor;
  // A prototype that is assigned as an object has no constructor of its own.
  return !isPlainObject(value) && isRecord(value) && (type === Object || !/\[native code\]/.test(String(type)));
}

/** What an instance counts as in arithmetic, if that is a number. */
function numberOf(value: unknown): number | undefined {
  const primitive: unknown = attempt(() => (value as object).valueOf());
  return typeof primitive === 'number' ? primitive : undefined;
}

/** A `Date`, or the moment that a library's own class of dates stands for. */
function dateOf(value: unknown): Date | undefined {
  if (types.isDate(value)) return value;
  const time = numberOf(value);
  return time !== undefined && attempt(() => Date.parse((value as Date).toJSON())) === time
    ? new Date(time)
    : undefined;
}

/** The items of a collection. An iterator has none, since reading it would use it up. */
export function itemsOf(value: unknown): unknown[] | undefined {
  if (!isObject(value) || 'next' in value) return undefined;
  const primitive: unknown = attempt(() => value.valueOf());
  if (Array.isArray(primitive)) return [...(primitive as unknown[])];
  const isFinite = Number.isFinite(value.size ?? value.length);
  return isFinite && Symbol.iterator in value ? [...(value as unknown as Iterable<unknown>)] : undefined;
}

/** The last digits of a float that is written in full differ between engines and their versions. */
const isNoise = (want: number, got: number): boolean =>
  /\.\d{13}/.test(String(want)) && Math.abs(want - got) <= Math.abs(want) * 1e-14;

const views: ((value: unknown) => string)[] = [(value) => inspect(value, { depth: 8 }), String, JSON.stringify];

/** An object that is no more than its fields. */
const isRecord = (value: object): boolean =>
  !Array.isArray(value) &&
  !ArrayBuffer.isView(value) &&
  ![types.isMap, types.isSet, types.isDate, types.isRegExp, types.isPromise, types.isBoxedPrimitive].some((is) =>
    is(value),
  ) &&
  !(value instanceof Error && keysOf(value).length === 0);

const shownAs = (value: Fields): unknown =>
  attempt(() => (value[inspect.custom] as (...parts: unknown[]) => unknown)(Infinity, { stylize: String }, inspect));

/** A bare class name claims an instance, also of a primitive. */
function isInstance(value: unknown, type: object): boolean {
  if (value === null || value === undefined || (type === Object && Object(value) !== value)) return false;
  return attempt(() => Object(value) instanceof (type as typeof Object)) === true;
}

/** Constructors often give each instance closures of its own. */
function isSameFunction(want: object, got: object): boolean {
  const [first, second] = [want, got].map((each) => Function.prototype.toString.call(each));
  return first === second && !first!.includes('[native code]');
}
