import {
  CodeActionKind,
  CodeActionTriggerKind,
  type CodeAction,
  type CodeActionParams,
  type Command,
} from 'vscode-languageserver';
import {
  blankOn,
  compatibleEdits,
  disableFix,
  fixDocument,
  isRunnable,
  type Analysis,
  type Finding,
  type Fix,
  type Span,
} from '../../core/index.js';
import { toDiagnostic } from '../diagnostics.js';
import { analysisOptions, draftOf, revisionOf } from '../document.js';
import { editsBetween, toWorkspaceEdit } from '../edits.js';
import { findingsOf, promptFindingsOf } from '../findings.js';
import { checkedPosition, documentIn } from '../params.js';
import { commands } from '../protocol.js';
import { resultFor, resultsOf } from '../results.js';
import type { KeptResult, ServedDocument, Session } from '../session.js';

const fixAllKind = `${CodeActionKind.SourceFixAll}.doctest`;
export const codeActionKinds = [CodeActionKind.QuickFix, fixAllKind];

/** The lines of a document that actions are wanted for. */
interface Place {
  readonly session: Session;
  readonly document: ServedDocument;
  readonly analysis: Analysis;
  readonly lines: Span;
  /** Of the whole document. */
  readonly findings: readonly Finding[];
  readonly results: readonly KeptResult[];
  /** Whether the user asked for a menu of all actions, which alone may offer a run. */
  readonly isMenu: boolean;
}

/** Works from the server's own findings and whole lines, since some editors send columns back in the wrong unit. */
export function codeAction(session: Session, params: CodeActionParams): CodeAction[] {
  const document = documentIn(session, params);
  const [from, to] = [checkedPosition(params.range?.start), checkedPosition(params.range?.end)];
  if (!document) return [];
  const { only, triggerKind } = params.context ?? {};
  const isNamed = (kind: string): boolean => only?.some((name) => `${kind}.`.startsWith(`${name}.`)) ?? false;
  // An editor may apply whatever it gets on saving, and a project's settings can tell it to. It then gets the safe fixes
  // alone, and only a menu may offer a run.
  const isAutomatic = triggerKind === CodeActionTriggerKind.Automatic;
  const isMenu = !only && !isAutomatic;
  // A light bulb is asked for after every key, and again when the diagnostics change.
  const isBulb = !only && isAutomatic;
  const findings = (isBulb ? promptFindingsOf : findingsOf)(session, document);
  const revision = (isBulb ? draftOf : revisionOf)(session, document);
  const { analysis } = revision;
  if (!analysis) return [];

  const lastLine = to.character === 0 && to.line > from.line ? to.line - 1 : to.line;
  const lines = { start: document.buffer.lineSpan(from.line).start, end: document.buffer.lineSpan(lastLine).end };
  const results = resultsOf(session, document, revision);
  const place = { session, document, analysis, lines, findings, results, isMenu };
  const isOffered = ({ isPreferred }: CodeAction): boolean => isPreferred || !only || !isAutomatic;
  const isFixable = findings.some(({ fix, span }) => fix && overlap(span, lines));
  return [
    ...(!only || isNamed(CodeActionKind.QuickFix) ? quickFixes(place).filter(isOffered) : []),
    ...((isMenu && isFixable) || isNamed(fixAllKind) ? fixAll(place) : []),
    ...(isMenu ? runActions(place) : []),
  ];
}

const overlap = (a: Span, b: Span): boolean => a.start <= b.end && b.start <= a.end;

/** A command on the examples at a place, or on all. */
function commandOn({ uri, buffer }: ServedDocument, title: string, command: string, at?: Span): Command {
  return { title, command, arguments: at ? [uri, buffer.positionAt(at.start).line] : [uri] };
}

function quickFixes({ session, document, analysis, lines, findings, results, isMenu }: Place): CodeAction[] {
  const here = findings.filter(({ span }) => overlap(span, lines));
  const offer = (fix: Fix | undefined, finding?: Finding): CodeAction[] =>
    fix
      ? [
          {
            title: fix.title,
            kind: CodeActionKind.QuickFix,
            edit: toWorkspaceEdit(session, document, fix.edits),
            ...(finding && {
              diagnostics: [toDiagnostic(document.buffer, finding, results)],
              isPreferred: fix === finding.fix,
            }),
          },
        ]
      : [];
  const together = (title: string, fixes: readonly Fix[]): Fix | undefined =>
    fixes.length > 1 ? { title, edits: compatibleEdits(fixes) } : undefined;
  /** The new text runs, where the action may start a run, so that an output which does not repeat shows at once. */
  const offerUpdate = (
    fix: Fix | undefined,
    of: readonly (KeptResult | undefined)[],
    finding?: Finding,
  ): CodeAction[] => {
    const caution = of.find((result) => result?.caution)?.caution;
    const command = commandOn(document, 'Run', commands.run, of.length === 1 ? of[0]?.span : undefined);
    return offer(fix, finding).map((action) => ({
      ...action,
      ...(caution && { title: `${action.title} (the new text holds ${caution})` }),
      ...(isMenu && (of.length === 1 || hasAllRun) && { command }),
    }));
  };

  const ranPassages = new Set(results.map(({ passage }) => passage));
  const hasAllRun = analysis.passages.every((_, index) => ranPassages.has(index) || !isRunnable(analysis, index));
  const fixableRules = new Set(here.filter(({ fix }) => fix).map(({ rule }) => rule));
  const stale = here.some(({ update }) => update) ? findings.filter(({ update }) => update) : [];
  const fillable = results.filter(({ verdict, span }) => verdict !== 'failed' && overlap(span, lines));
  return [
    ...here.flatMap((finding) => [
      ...offer(finding.fix, finding),
      ...offerUpdate(finding.update, [resultFor(finding, results)], finding),
      ...(finding.suggestions ?? []).flatMap((fix) => offer(fix, finding)),
    ]),
    ...fillable.flatMap((result) => offerUpdate(result.update, [result])),
    ...[...fixableRules].flatMap((id) => {
      const fixes = findings.flatMap(({ rule, fix }) => (rule === id && fix ? fix : []));
      return offer(together(`Fix every ${id} fault in this file`, fixes));
    }),
    ...offerUpdate(
      together(
        'Update every stale output in this file',
        stale.map(({ update }) => update!),
      ),
      stale.map((finding) => resultFor(finding, results)),
    ),
    ...here.flatMap((finding) => offer(disableFix(analysis, finding), finding)),
  ];
}

function fixAll({ session, document, analysis, findings }: Place): CodeAction[] {
  if (!findings.some(({ fix }) => fix)) return [];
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

function runActions({ document, analysis, lines, results }: Place): CodeAction[] {
  const index = analysis.passages.findIndex(({ span }) => overlap(span, lines));
  if (index < 0 || analysis.whyNotRunnable()) return [];
  const action = (title: string, command: string, at: Span): CodeAction => ({
    title,
    command: commandOn(document, title, command, at),
  });
  const here = results.filter(({ span }) => overlap(span, lines));
  const outdated = here.find(({ isOutdated, isStale }) => isOutdated && isStale);
  // A result with an update has a quick fix already.
  const blank = here.some(({ update }) => update) ? undefined : blankOn(analysis, lines);
  return [
    ...(outdated ? [action('Run again and update the output', commands.update, outdated.span)] : []),
    ...(blank ? [action('Run and fill in the output', commands.fill, blank.span)] : []),
    // A block without a claim may run only once Fill has given it one.
    ...(isRunnable(analysis, index)
      ? [action('Run these examples', commands.run, analysis.passages[index]!.examples[0]!.span)]
      : []),
  ];
}
