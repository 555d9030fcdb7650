// Stands for the user's TypeScript or Python server: it finds one fault in every document.
import { createConnection } from 'vscode-languageserver/node';

const connection = createConnection(process.stdin, process.stdout);
const range = { start: { line: 0, character: 0 }, end: { line: 0, character: 3 } };
const publish = ({ textDocument: { uri } }) =>
  connection.sendDiagnostics({ uri, diagnostics: [{ range, severity: 3, code: 'main', message: 'main server' }] });

connection.onInitialize(() => ({ capabilities: { textDocumentSync: 1 } }));
connection.onDidOpenTextDocument(publish);
connection.onDidChangeTextDocument(publish);
connection.listen();
