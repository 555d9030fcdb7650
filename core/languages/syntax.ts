import type { Language } from '../model/index.js';
import type { Syntax } from './grammar.js';
import { javascriptSyntax } from './javascript/syntax.js';
import { pythonSyntax } from './python/syntax.js';

const syntaxes: Record<Language, Syntax> = {
  python: pythonSyntax,
  javascript: javascriptSyntax('javascript'),
  typescript: javascriptSyntax('typescript'),
};

export const syntaxOf = (language: Language): Syntax => syntaxes[language];
