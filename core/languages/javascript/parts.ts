import { optionalArguments, type PartGrammar, type Slot, type SyntaxProblem } from '../grammar.js';
import { excessiveDepth } from './depth.js';
import { errorsOf } from './oxc.js';
import { problemOf } from './parse.js';
import { hasMarkup, javascriptLexemes } from './tokens.js';

const keywords = new Set(
  `async await break case catch class const continue default else export extends finally for from function if import
  interface let new return switch throw try type typeof var while yield`.split(/\s+/),
);

const all = (...parts: readonly RegExp[]): RegExp =>
  new RegExp(
    parts
      .map(({ source }) => `(?=${source})`)
      .join('')
      .replace(/^/, '^'),
    'u',
  );
const member =
  /(?!(?:const|let|var|import|export|return|if|for|while|class)\s|function\s*[\w$*])[\p{ID_Start}\d_$#@*'"[(<.]/u;
/** An optional mark, or the name of a type in a type's place. Without one, a type is an object that lacks its commas. */
const typed = /[^]*?(?:\?[:(,)]|[:>|<]\s*(?:string|number|boolean|any|void|unknown|object|\p{Lu})|\)\s*:|^readonly )/u;
/** What a reference writes around a signature: modifiers, an owner, a variable for the result, an arrow to the result. */
const aroundSignature =
  /^(?:(?:const|let|var) [^=\n]+= )?(?:(?:export|declare|async|await|static|new|function|optional) )*(?:[\w$]*[.#])*(?=[\p{ID_Continue}$]+ ?\??[(<:])/u;

const slots: readonly Slot[] = [
  optionalArguments,
  { shape: /^(?:[{[(]|(?:function|async|class)\b)|,$/, before: '[', after: '\n]', without: /;$/ },
  { shape: all(member, /[^=]*[:(,]/), before: '({', after: '\n})', without: /;$/ },
  { shape: all(member, /(?!\()/), before: 'abstract class ǃ extends ǃ {', after: '\n}' },
  { shape: all(member, typed), before: 'interface ǃ {', after: '\n}', without: aroundSignature, describes: true },
  {
    shape: all(/(?:const|let|var|export|function)\b/, /[^]*?\(\s*[\w$]+\??:/),
    before: 'interface ǃ {',
    after: '\n}',
    without: aroundSignature,
    describes: true,
  },
  { shape: all(/[{([<|]|new\b/, typed), before: 'type ǃ =', after: '', describes: true },
  { shape: /^[A-Z][\w$.]*[<[]|^\w+\[\]/, before: 'type ǃ =', after: '', describes: true },
  {
    shape: /^(?:export )?(?:const|let) (?:[\w$]+|\{[^}]*\})\s*(?::|;?$)/,
    before: 'declare module "ǃ" {',
    after: '\n}',
    describes: true,
  },
  { shape: /^\{/, before: '(', after: '\n) => {}', describes: true },
  { shape: /^(?:case|default)\b/, before: 'switch (ǃ) {', after: '\n}' },
  { shape: /^\??\.[\w$ǃ]/, before: 'ǃ', after: '' },
  { shape: /^</, before: '<>', after: '\n</>' },
  { shape: /\b(?:yield|super)\b/, before: '(class extends ǃ { async *ǃ() {', after: '\n}})' },
  { shape: /^(?:catch|finally)\b/, before: 'try {} ', after: '' },
  { shape: /^try\b/, before: '', after: '\nfinally {}' },
  { shape: /^else\b/, before: 'if (ǃ) {} ', after: '' },
  { shape: /^@/, before: '', after: '\nclass ǃ {}' },
  { shape: /^(?:if|for|while|(?:export |default |async )*(?:function|class))\b[^{]*$/, before: '', after: '\n{}' },
];

let latest: { code: string; problem: SyntaxProblem | undefined } | undefined;

/** Types are accepted under any label. A block is often asked about twice in a row, and each parse leaves garbage. */
function problem(code: string): SyntaxProblem | undefined {
  if (latest?.code !== code) {
    const dialect = hasMarkup(code) ? 'tsx' : 'ts';
    latest = {
      code,
      problem: excessiveDepth(code) ?? problemOf(errorsOf(code, { lang: dialect, sourceType: 'module' })),
    };
  }
  return latest.problem;
}

export const javascriptParts: PartGrammar = {
  language: 'javascript',
  keywords,
  slots,
  separator: '\n;',
  lexemes: javascriptLexemes,
  problem,
  continues: (last, next) =>
    (last.kind === 'mark' && !/^(?:[;>,]|\+\+|--)$/.test(last.text)) ||
    (next.kind === 'mark' && !/^[<@#*!;/]$/.test(next.text)) ||
    (last.text === ',' && !keywords.has(next.text)) ||
    next.kind === 'close' ||
    /^(?:else|catch|finally|extends|from)$/.test(next.text),
};
