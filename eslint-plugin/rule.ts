import type { Rule as Eslint } from 'eslint';
import { indexLines, ruleDocsUrl, type Finding, type Position, type Rule } from '../core/index.js';
import { fileCheckOf } from './file-check.js';
import { fixesOf } from './fixes.js';
import type { DoctestRule } from './types.js';

export function toEslintRule(rule: Rule): DoctestRule {
  return {
    meta: {
      type: 'problem',
      docs: {
        description: rule.summary,
        recommended: !rule.needsRun && rule.defaultSeverity !== 'off',
        url: ruleDocsUrl(rule.id),
      },
      ...(rule.fixable && { fixable: 'code' }),
      hasSuggestions: true,
      messages: { finding: '{{message}}' },
      // Even an empty schema makes ESLint load its validator, at about 4% of a run. `create` checks instead.
      schema: false,
    },
    create(context: Eslint.RuleContext): Record<string, () => void> {
      if (context.options.length > 0) {
        throw new Error(`${context.id} takes no options. The settings of doctest-lint go in doctest.config.json.`);
      }
      const check = fileCheckOf(context);
      if (!check) return {};
      check.enable(rule);
      const { sourceCode } = context;
      const isMarkdown = (sourceCode.ast.type as string) === 'root';
      const listener = (): void => {
        const findings = check.findingsOf(rule);
        if (findings.length === 0) return;
        // Each language has its own idea of a column, and in JavaScript U+2028 ends a line too.
        const lines = isMarkdown ? indexLines(sourceCode.text) : undefined;
        const locate = (offset: number): Position => lines?.positionAt(offset) ?? sourceCode.getLocFromIndex(offset);
        for (const finding of findings) report(context, finding, locate);
      };
      return isMarkdown ? { root: listener } : { Program: listener };
    },
  };
}

function report(context: Eslint.RuleContext, finding: Finding, locate: (offset: number) => Position): void {
  const { fix, suggestions = [] } = fixesOf(finding, context.sourceCode.text);
  context.report({
    loc: { start: locate(finding.span.start), end: locate(finding.span.end) },
    messageId: 'finding',
    data: { message: finding.message },
    fix: fix && (() => fix),
    suggest: suggestions.map((suggestion) => ({ desc: suggestion.desc, fix: () => suggestion.fix })),
  });
}
