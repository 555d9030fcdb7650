import { CodeActionKind, CodeActionTriggerKind, type CodeAction, type CodeActionParams } from 'vscode-languageserver';
import {
  compatibleEdits,
  disableFix,
  fixDocument,
  isRunnable,
  lacksOutput,
  type Analysis,
  type Finding,
  type Fix,
  type Span,
} from '../../core/index.js';
import { toDiagnostic } from '../diagnostics.js';
import { analysisOptions, findingsOf, revisionOf } from '../document.js';
import { editsBetween, toWorkspaceEdit } from '../edits.js';
import { checkedPosition, documentIn } from '../params.js';
import { commands } from '../protocol.js';
import type { ServedDocument, Session } from '../session.js';

const fixAllKind = `${CodeActionKind.SourceFixAll}.doctest`;
export const codeActionKinds = [CodeActionKind.QuickFix, fixAllKind];

/** The lines of a document that actions are wanted for. */
interface Place {
  readonly session: Session;
  readonly document: ServedDocument;
  readonly analysis: Analysis;
  readonly lines: Span;
}

/** Works from the server's own findings and whole lines, since some editors send columns back in the wrong unit. */
export function codeAction(session: Session, params: CodeActionParams): CodeAction[] {
  const document = documentIn(session, params);
  const [from, to] = [checkedPosition(params.range?.start), checkedPosition(params.range?.end)];
  const analysis = document && revisionOf(session, document).analysis;
  if (!analysis) return [];
  const lastLine = to.character === 0 && to.line > from.line ? to.line - 1 : to.line;
  const lines = { start: document.buffer.lineSpan(from.line).start, end: document.buffer.lineSpan(lastLine).end };
  const place = { session, document, analysis, lines };

  const { only, triggerKind } = params.context ?? {};
  const isNamed = (kind: string): boolean => only?.some((name) => `${kind}.`.startsWith(`${name}.`)) ?? false;
  // An editor may apply whatever it gets on saving, and a project's settings can tell it to. It then gets the safe fixes
  // alone, and only a menu may offer a run.
  const isAutomatic = triggerKind === CodeActionTriggerKind.Automatic;
  const isMenu = !only && !isAutomatic;
  const isOffered = ({ isPreferred }: CodeAction): boolean => isPreferred || !only || !isAutomatic;
  const isFixable = (): boolean => findingsOf(session, document).some(({ fix, span }) => fix && overlap(span, lines));
  return [
    ...(!only || isNamed(CodeActionKind.QuickFix) ? quickFixes(place).filter(isOffered) : []),
    ...((isMenu && isFixable()) || isNamed(fixAllKind) ? fixAll(place) : []),
    ...(isMenu ? runActions(place) : []),
  ];
}

const overlap = (a: Span, b: Span): boolean => a.start <= b.end && b.start <= a.end;

function quickFixes({ session, document, analysis, lines }: Place): CodeAction[] {
  const findings = findingsOf(session, document);
  const here = findings.filter(({ span }) => overlap(span, lines));
  const offer = (fix: Fix | undefined, finding?: Finding): CodeAction[] =>
    fix
      ? [
          {
            title: fix.title,
            kind: CodeActionKind.QuickFix,
            edit: toWorkspaceEdit(session, document, fix.edits),
            ...(finding && { diagnostics: [toDiagnostic(document.buffer, finding)], isPreferred: fix === finding.fix }),
          },
        ]
      : [];
  const together = (title: string, fixes: readonly Fix[]): CodeAction[] =>
    fixes.length > 1 ? offer({ title, edits: compatibleEdits(fixes) }) : [];

  const fixableRules = new Set(here.filter(({ fix }) => fix).map(({ rule }) => rule));
  const updates = here.some(({ update }) => update) ? findings.flatMap(({ update }) => update ?? []) : [];
  const passed = revisionOf(session, document).results.filter(({ verdict }) => verdict === 'passed');
  return [
    ...here.flatMap((each) => [each.fix, each.update, ...(each.suggestions ?? [])].flatMap((fix) => offer(fix, each))),
    ...passed.filter(({ span }) => overlap(span, lines)).flatMap(({ update }) => offer(update)),
    ...[...fixableRules].flatMap((id) =>
      together(
        `Fix every ${id} fault in this file`,
        findings.flatMap(({ rule, fix }) => (rule === id && fix ? fix : [])),
      ),
    ),
    ...together('Update every stale output in this file', updates),
    ...here.flatMap((finding) => offer(disableFix(analysis, finding), finding)),
  ];
}

function fixAll({ session, document, analysis }: Place): CodeAction[] {
  if (!findingsOf(session, document).some(({ fix }) => fix)) return [];
  try {
    const { text } = fixDocument(analysis, analysis.project, analysisOptions);
    if (text === analysis.text) return [];
    const edit = toWorkspaceEdit(session, document, editsBetween(analysis.text, text));
    return [{ title: 'Fix all doctest faults that have a safe fix', kind: fixAllKind, edit }];
  } catch (error) {
    // A rule that throws has been reported as such, and must not take the other actions with it.
    session.connection.console.error(`Fixing ${document.path} failed: ${String(error)}`);
    return [];
  }
}

function runActions({ session, document, analysis, lines }: Place): CodeAction[] {
  const index = analysis.passages.findIndex(({ span }) => overlap(span, lines));
  if (index < 0 || !isRunnable(analysis, index)) return [];
  const passage = analysis.passages[index]!;
  const action = (title: string, command: string, { start }: Span): CodeAction => ({
    title,
    command: { title, command, arguments: [document.uri, document.buffer.positionAt(start).line] },
  });
  const bare = passage.examples.find((example) => overlap(example.span, lines) && lacksOutput(example));
  const hasRun = revisionOf(session, document).results.some((result) => result.passage === index);
  return [
    ...(bare && !hasRun ? [action('Run and fill in the output', commands.fill, bare.span)] : []),
    action('Run these examples', commands.run, passage.examples[0]!.span),
  ];
}
