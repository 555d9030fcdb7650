// Stands for the user's TypeScript or Python server: it finds one fault in every document, and knows the first line.
import { createConnection } from 'vscode-languageserver/node';

const connection = createConnection(process.stdin, process.stdout);
const range = { start: { line: 0, character: 0 }, end: { line: 0, character: 3 } };
const publish = ({ textDocument: { uri } }) =>
  connection.sendDiagnostics({ uri, diagnostics: [{ range, severity: 3, code: 'main', message: 'main server' }] });

const onFirstLine = (answer) => (params) => (params.position.line === 0 ? answer(params.textDocument) : null);
const capabilities = { textDocumentSync: 1, hoverProvider: true, definitionProvider: true, completionProvider: {} };

connection.onInitialize(() => ({ capabilities }));
connection.onHover(onFirstLine(() => ({ contents: { kind: 'plaintext', value: 'main hover' } })));
connection.onDefinition(onFirstLine(({ uri }) => [{ uri, range }]));
connection.onCompletion(onFirstLine(() => [{ label: 'mainName' }]));
connection.onDidOpenTextDocument(publish);
connection.onDidChangeTextDocument(publish);
connection.listen();
