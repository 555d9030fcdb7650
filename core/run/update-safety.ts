// What keeps an update from being offered, and what the user should hear before one is kept. For every language.
import { lazy } from '../installation.js';

const os = lazy<typeof import('node:os')>('node:os');

/** The errors of code that names what is not there. */
const breakage =
  /^(?:(?:Uncaught|[Tt]hrows|!):? )?(?:(?:Name|UnboundLocal|Reference|Import|ModuleNotFound)Error\b|AttributeError: .* has no attribute|TypeError: .* is not (?:a function|a constructor|callable))/m;

/** A field of reST, Epydoc or JSDoc, or the heading of a section in Google's or NumPy's style. */
const docField = /^\s*(?::\w[^:\n]*:(?:\s|$)|@[a-z]+\b|\.\. \w)|^[A-Z][a-z]+(?: [A-Z]?[a-z]+)?:$|^-{3,}$/;
const sentence = /^\s*(?:\p{L}[\p{L}'’-]*,? ){2}\p{L}|^\s*\p{Lu}\p{Ll}* \p{L}+[.:]$/u;

/** Whether replacing `want` would lose lines at its end that were never output, but follow it without a blank line. */
function losesProse(want: string, accept: string): boolean {
  const [old, fresh] = [want.split('\n'), accept === '' ? [] : accept.split('\n')];
  const lost = old.slice(fresh.length).filter((line) => !fresh.includes(line));
  if (lost.some((line) => docField.test(line)) && !fresh.some((line) => docField.test(line))) return true;
  // Among other sentences, one that is gone is output that is gone.
  return (
    lost.some((line) => sentence.test(line)) &&
    !old.slice(0, fresh.length).some((line) => sentence.test(line)) &&
    !/^Traceback |^Uncaught/.test(want)
  );
}

/**
 * Why `accept` must not take the place of `want`, if it must not.
 *
 * @example
 * whyHarmful('8\n:param n: a number', '8') // => 'the lines under its result ...'
 * whyHarmful('8', '9') // => undefined
 */
export function whyHarmful(want: string, accept: string): string | undefined {
  const error = breakage.exec(accept)?.[0];
  if (error !== undefined && !breakage.test(want)) return 'its new error says that something it uses is missing';
  return losesProse(want, accept)
    ? 'the lines under its result read as prose, and would be lost. Put a blank line above them'
    : undefined;
}

/** A shorter value is met by chance. */
const minLength = 4;
const isWordCharacter = (character = ''): boolean => /[\p{L}\p{N}]/u.test(character);

function holds(text: string, value: string): boolean {
  // In a string, the backslashes of a path are doubled.
  return [value, value.replaceAll('\\', '\\\\')].some((form) => {
    for (let at = text.indexOf(form); at >= 0; at = text.indexOf(form, at + 1)) {
      if (!isWordCharacter(text[at - 1]) && !isWordCharacter(text[at + form.length])) return true;
    }
    return false;
  });
}

/** What `accept` holds of this machine that the document does not hold yet. It never repeats the value. */
export function cautionOf(
  accept: string,
  document: string,
  environment: NodeJS.ProcessEnv = process.env,
): string | undefined {
  const isNew = (value = ''): boolean => value.length >= minLength && holds(accept, value) && !holds(document, value);
  const home = environment.HOME ?? environment.USERPROFILE ?? os().homedir();
  if (isNew(home)) return 'your home folder';
  // Switches and small numbers say nothing of a machine.
  const telling = Object.keys(environment).filter(
    (name) => !/^(?:true|false|none|null|\d{1,5})$/i.test(environment[name]!),
  );
  const [name] = telling
    .filter((each) => isNew(environment[each]))
    .sort((a, b) => environment[b]!.length - environment[a]!.length);
  return name && `the value of the environment variable \`${name}\``;
}
