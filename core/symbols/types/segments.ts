import type { Node } from 'oxc-parser';
import type { Example } from '../../model/index.js';
import type { Span } from '../../text/span.js';
import { findBindings, isTypeSketch, namesOfDeclaration } from '../javascript/bindings.js';
import { parseExample } from '../javascript/names.js';

/** An example, or a run of its statements. Its span counts in the example's source. */
export interface Piece extends Span {
  readonly example: Example;
  /** Where it starts in the segment's code. */
  readonly at: number;
  /** The example's statements, in the offsets of its source. */
  readonly statements: readonly Span[];
  /** The names that the example uses as values without defining them. */
  readonly freeValues: ReadonlySet<string>;
  readonly definedValues: ReadonlySet<string>;
  /** Whether the example only lists types and signatures, as the reference part of a manual does. */
  readonly isListing: boolean;
}

/** Code of one scope that declares no name twice, and so can be checked as one module. */
export interface Segment {
  code: string;
  hasJsx: boolean;
  /** Whether it changes the types of other files, as `declare global` does. */
  augments: boolean;
  readonly names: Set<string>;
  readonly pieces: Piece[];
}

/**
 * Joins the examples of a scope, so that narrowing and inference carry over from one to the next. A name that is
 * declared again starts a new segment: in one module, the compiler would go on using the first declaration.
 */
export function segmentsOf(scope: readonly Example[]): Segment[] {
  const segments: Segment[] = [];
  let taken = new Set<string>();
  const begin = (): void => {
    segments.push({ code: '', hasJsx: false, augments: false, names: new Set(), pieces: [] });
    taken = new Set();
  };

  for (const example of scope) {
    const parsed = parseExample(example);
    if (!parsed || parsed.program.body.some(isTypeSketch)) continue;
    // It would silence the whole segment or nothing, by where it stands. `isMeantToFail` honours it instead.
    const text = example.source.text.replaceAll('@ts-nocheck', '@ts_nocheck');
    const { body } = parsed.program;
    const { scopes, free, hasJsx } = findBindings(parsed.program);
    const statements = parsed.isObject ? [{ start: 0, end: text.length }] : body;
    const freeValues = new Set(free.map(({ name }) => name));
    const isListing = body.every(isTypeOrSignature);
    const append = (start: number, end: number): void => {
      const segment = segments.at(-1)!;
      const at = segment.code.length + (parsed.isObject ? 1 : 0);
      segment.pieces.push({
        example,
        start,
        end,
        at,
        statements,
        freeValues,
        definedValues: scopes[0].names,
        isListing,
      });
      segment.code += `${parsed.isObject ? `(${text.replace(/;\s*$/, '')}\n)` : text.slice(start, end)}\n;\n`;
      segment.hasJsx ||= hasJsx;
      segment.augments ||= body.some(isAugmentation);
    };

    if (segments.length === 0 || body.flatMap(slotsOf).some((slot) => taken.has(slot))) begin();
    let start = 0;
    for (const [index, statement] of body.entries()) {
      const slots = slotsOf(statement);
      if (slots.some((slot) => taken.has(slot))) {
        // The comments above a statement, such as `@ts-expect-error`, go with it.
        const end = body[index - 1]!.end;
        append(start, end);
        begin();
        start = end;
      }
      for (const slot of slots) taken.add(slot);
      for (const name of namesOfDeclaration(statement)) segments.at(-1)!.names.add(name);
    }
    append(start, text.length);
  }
  return segments;
}

/** What a statement occupies. A type and a value may share a name, and overloads and namespaces merge. */
function slotsOf(statement: Node): string[] {
  const node = withoutExport(statement);
  const slots = (...kinds: string[]): string[] =>
    namesOfDeclaration(node).flatMap((name) => kinds.map((kind) => `${kind} ${name}`));
  switch (node?.type) {
    case 'TSDeclareFunction':
    case 'TSModuleDeclaration':
      return [];
    case 'TSInterfaceDeclaration':
    case 'TSTypeAliasDeclaration':
      return slots('type');
    case 'VariableDeclaration':
    case 'FunctionDeclaration':
      return slots('value');
    default:
      return slots('type', 'value');
  }
}

function withoutExport(node: Node): Node | null {
  return node.type === 'ExportNamedDeclaration' || node.type === 'ExportDefaultDeclaration' ? node.declaration : node;
}

function isTypeOrSignature(statement: Node): boolean {
  const node = withoutExport(statement);
  return node !== null && (node.type.startsWith('TS') || ('declare' in node && node.declare === true));
}

function isAugmentation(node: Node): boolean {
  return node.type === 'TSModuleDeclaration' && (node.global || node.id.type === 'Literal');
}
