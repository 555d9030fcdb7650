import type { RuleId } from '../core/index.js';

// These spell out their own shapes, which ESLint's types accept, because ESLint is an optional peer.

export interface DoctestRule {
  meta: {
    type: 'problem';
    docs: { description: string; recommended: boolean; url: string };
    fixable?: 'code';
    hasSuggestions: boolean;
    messages: Record<string, string>;
    schema: false;
  };
  create(context: unknown): Record<string, () => void>;
}

export interface TextFix {
  range: [number, number];
  text: string;
}

export interface DocumentMessage {
  ruleId: string;
  severity: 1 | 2;
  message: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
  fix?: TextFix;
  suggestions?: { desc: string; fix: TextFix }[];
}

export interface DoctestProcessor {
  meta: { name: string; version: string };
  supportsAutofix: boolean;
  preprocess(text: string, filename: string): never[];
  postprocess(messages: unknown, filename: string): DocumentMessage[];
}

export interface DoctestConfig {
  name: string;
  plugins: { doctest: DoctestPlugin };
  settings: Record<string, unknown>;
  files?: string[];
  ignores?: string[];
  processor?: DoctestProcessor;
  rules?: Record<string, 'error' | 'warn'>;
}

export interface DoctestPlugin {
  meta: { name: string; namespace: string; version: string };
  rules: Record<RuleId, DoctestRule>;
  processors: { documents: DoctestProcessor };
  configs: Record<'recommended' | 'documents' | 'markdown' | 'execute', DoctestConfig>;
}
