import { dateNames, readDate } from '../examples/claims/dates.js';

type Fields = Record<string, number>;

/** The fields of a date on a clock that is `offset` minutes ahead of UTC. */
function fieldsOf(date: Date, offset: number): Fields {
  const shifted = new Date(date.getTime() + offset * 60_000);
  return {
    year: shifted.getUTCFullYear(),
    month: shifted.getUTCMonth() + 1,
    day: shifted.getUTCDate(),
    weekday: shifted.getUTCDay() + 1,
    hour: shifted.getUTCHours(),
    minute: shifted.getUTCMinutes(),
    second: shifted.getUTCSeconds(),
    fraction: shifted.getUTCMilliseconds(),
  };
}

function offsetOf(zone: string): number {
  const [, sign, hours = 0, minutes = 0] = /([-+])(\d\d):?(\d\d)/.exec(zone) ?? [];
  return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
}

function fieldLike(written: string, field: string, value: number): string {
  if (/^\D/.test(written)) return dateNames[field as keyof typeof dateNames][value - 1]!;
  if (field === 'fraction') return String(value).padStart(3, '0').slice(0, written.length);
  return String(value).padStart(written.length, '0');
}

function writtenAt(text: string, date: Date, offset: number): string {
  const { groups, indices } = readDate(text)!;
  const fields = Object.entries(fieldsOf(date, offset)).filter(([field]) => groups![field] !== undefined);
  fields.sort(([a], [b]) => indices!.groups![b]![0] - indices!.groups![a]![0]);
  return fields.reduce((result, [field, value]) => {
    const [written, [start, end]] = [groups![field]!, indices!.groups![field]!];
    const actual = fieldLike(written, field, value);
    // The rest of a name that is spelled out goes with its first letters.
    return actual === written ? result : result.slice(0, start) + actual + result.slice(end).replace(/^[a-z]+/, '');
  }, text);
}

/**
 * A date in the notation of `text`, to the precision and in the zone that it has. Without a zone it is local time.
 *
 * @example
 * dateLike('Tue Sep 2 2014', new Date(2015, 0, 9, 12)) // => 'Fri Jan 9 2015'
 * dateLike('2014-09-02T10:00Z', new Date(0)) // => '1970-01-01T00:00Z'
 */
export function dateLike(text: string, date: Date): string {
  if (Number.isNaN(date.getTime())) return 'Invalid Date';
  const zone = readDate(text)!.groups!.zone;
  return writtenAt(text, date, zone === undefined ? -date.getTimezoneOffset() : offsetOf(zone));
}

/** A date without a zone may be meant as local time or as UTC. */
export function matchesDate(text: string, date: Date): boolean {
  if (Number.isNaN(date.getTime())) return false;
  return (
    dateLike(text, date) === text || (readDate(text)!.groups!.zone === undefined && writtenAt(text, date, 0) === text)
  );
}
