// pytest-examples, of the Pydantic project: each plain block is a module, and `#>` shows what it prints.
import type { SourceFile } from './folder.js';
import { callsOf, harnessesWith, isKeyword, isNamedBy, stringsIn, withAssignments } from './reading.js';
import type { Conventions, Place, Runner, Sheet } from './runner.js';

const search = /\bfind_examples\(/;

/** Those that search the file for examples, and do more than lint them. */
const harnesses = (place: Place): SourceFile[] =>
  harnessesWith(place, search).filter((harness) => {
    const { text } = harness;
    const given = callsOf(text, 'find_examples').flatMap((call) => call.filter((each) => !isKeyword(each)));
    const lists = given.map((each) => stringsIn(withAssignments(each, text)));
    const names = (strings: readonly string[]): boolean =>
      isNamedBy(strings, harness, place) ||
      strings.some((each) => isNamedBy([each], harness, place) && /\.\w+$/.test(each));
    // A path that is worked out in some other way still has to be written somewhere in the file.
    const isNamed = lists.some((strings) =>
      strings.length > 0 ? names(strings) : stringsIn(text).some((each) => /\w/.test(each) && names([each])),
    );
    return isNamed && /\.run(?:_print_\w+)?\(/.test(text);
  });

/** The tool leaves the attributes of a fence to each project's test. These are the ones that its authors' projects use. */
function marks({ examples }: Sheet): Conventions[] {
  return examples.map(({ example }): Conventions => {
    const info = (example.kind === 'block' && example.info) || '';
    if (!/^(?:\{\.)?py/i.test(info)) return { skip: 'pytest-examples runs only fences that are labelled `py…`' };
    const attribute = (name: string): string | undefined =>
      new RegExp(String.raw`(?<![\w-])${name}=(["'])(.+?)\1`).exec(info)?.[2];
    const [test = '', requires, group] = ['test', 'requires', 'group'].map(attribute);
    if (/^(?:skip|xfail)/.test(test)) return { skip: `its fence is marked \`test="${test}"\`` };
    return {
      groups: [group ?? `block ${example.span.start}`],
      conditions: /^\d+\.\d+$/.test(requires ?? '') ? [{ kind: 'pyversion', text: `>=${requires}` }] : [],
      unchecked: test === 'no-print-intercept' ? `its fence is marked \`test="${test}"\`` : undefined,
    };
  });
}

export const pytestExamples: Runner = {
  name: 'pytest-examples',
  inPytest: true,
  isUsed: (place) => harnessesWith(place, search).length > 0,
  collectsBlocks: (place) => /\.(?:md|py)$/.test(place.path) && harnesses(place).length > 0,
  suppliesNames: (place) =>
    harnesses(place).some(({ text }) => /module_globals|pytest\.skip\(|\bmock|patch/.test(text)),
  harnesses,
  marks,
};
