/** Lines that hold no code: marks that underline the line above, and words behind an ellipsis. */
const remarks = /^[ \t]*(?:[~^]{2}[~^ ]*|\[?\.{3}(?: |(?=\w+ \w+ \w+ ))[A-Za-z]+ (?!as |in )[A-Za-z*`].*)$/gm;
/** A result after an arrow at the end of a statement, and an error as it is printed. */
const results =
  /(?<=[\];] {1,9})(?:=>|[-~]+>|→) .*[^{\n]$|(?<=\) {1,9})(?:->|→|throws) .*|^(?:Uncaught |Caused by: )?\w*Error: .*(?:\n[ \t]+\S.*)*/gm;
/** A string or a pair of brackets. A result that leaves one unpaired is really part of the code around it. */
const closed = /'[^'\n]*'|"[^"\n]*"|`[^`\n]*`|\([^()]*\)|\[[^[\]]*\]|\{[^{}]*\}/g;
/** An arrow at the start of a line heads the output, which runs to the end of the block. */
const output = /^(?:[=~-]+>|→)[ \t]*(?:[[{]|\w+ \{)?[ \t]*\n[^]*/m;
/** The mark of an optional argument or property, where only a type may have one. */
const optional = /(?<=[\w$])\?(?=[,)]|: [^\n;]*,$)/gm;
/** A claim that goes on below without the slashes of a comment. */
const bareClaim =
  /(?<=\/\/ ?=> ?[[{]\n)(?:[ \t]+[^\s/].*\n){1,50}[\]}]$|(?<=\/\/ ?=>[ \t]*\n)(?:[ \t]*[^\s/].*(?:\n|$)){1,50}/gm;
/** A result over several lines, behind a `>`. */
const quotedResult = /^> .*[[{]\n(?:[ \t]+\S.*\n){1,100}?[ \t]*[\]}]$/gm;
/** A comment for what is left out, which has swallowed the brackets behind it. */
const swallowing = /(?<=\{ )\/\/[\w .]*[\w.](?= +\}[\s);,]*$)/gm;
const commentAboveMarkup = /(?<=^|\s)\/\/.*$(?=(?:\n[ \t]*(?:\/\/.*)?$){0,9}\n[ \t]*<[A-Za-z])/gm;
/** The space before markup that starts a line. Without a semicolon there, `<` would be an operator on the line above. */
const beforeMarkup = /[ \t\n](?=<[A-Za-z])(?<=[\w)\]}'">][ \t]*\n\s{1,2000})/g;

const blank = (text: string): string => text.replace(/[^\n]/g, ' ');

/** Code without what its author says about it outside comments. What is kept stays at its offset. */
export function withoutRemarks(code: string): string {
  return code
    .replace(output, '')
    .replace(remarks, (line) => (line.includes('...') ? '...' : '').padEnd(line.length))
    .replace(results, (text) => (/['"`)\]}]/.test(text.replace(closed, '')) ? text : blank(text)))
    .replace(bareClaim, blank)
    .replace(quotedResult, blank)
    .replace(swallowing, blank)
    .replace(commentAboveMarkup, blank)
    .replace(optional, ' ')
    .replace(beforeMarkup, ';');
}
