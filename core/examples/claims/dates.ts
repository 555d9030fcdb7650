const weekdays = ['Sun', 'Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat'];
const months = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
export const dateNames = { weekday: weekdays, month: months };

const time = String.raw`(?<hour>\d\d?):(?<minute>\d\d)(?::(?<second>\d\d)(?:[.:](?<fraction>\d{1,3}))?)?`;
const offset = String.raw`[-+]\d\d:?\d\d`;
const weekday = `(?:(?<weekday>${weekdays.join('|')})[a-z]*,? )?`;
const month = `(?<month>${months.join('|')})[a-z]*`;
const clock = String.raw`(?:,? ${time}(?: (?<zone>(?:GMT|UTC)(?:${offset})?)(?: \([A-Z][\w ]*\))?)?)?`;

/** A date without quotes, as `toISOString`, `toString` and `toUTCString` write it. Parts may be left off its end. */
const forms = [
  String.raw`(?<year>\d{4})-(?<month>\d\d)-(?<day>\d\d)(?:[T ]${time}(?<zone>Z|${offset})?)?`,
  String.raw`${weekday}${month} (?<day>\d\d?),? (?<year>\d{4})${clock}`,
  String.raw`${weekday}(?<day>\d\d?) ${month} (?<year>\d{4})${clock}`,
];

/** The source of a pattern for any of the forms. It has no group that captures. */
export const anyDate = String.raw`\b(?:${forms.join('|').replace(/\(\?<\w+>/g, '(?:')})(?![\w:])`;

/** The match of a whole text, with a group and its indices for each field that is written. */
export function readDate(text: string): RegExpExecArray | undefined {
  for (const form of forms) {
    const match = new RegExp(`^${form}$`, 'd').exec(text);
    if (match) return match;
  }
  return undefined;
}
