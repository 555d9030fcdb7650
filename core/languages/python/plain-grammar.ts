import { ExpressionRecogniser } from './plain-expressions.js';
import { plainTokens, Token } from './plain-tokens.js';

const augmented = new Set('+= -= *= /= //= %= @= **= <<= >>= &= |= ^='.split(' '));
const futureImport = /^from __future__ import (?:annotations|division|print_function|unicode_literals)$/;

/** Longer code goes to Ruff, which keeps this recogniser's recursion shallow. */
const maxLength = 4000;

/** Recognises a subset of Python's statements. */
class Recogniser extends ExpressionRecogniser {
  private inDefinition = false;
  private inLoop = false;

  acceptsAll(): boolean {
    while (this.next !== Token.end) this.statement();
    return this.position === this.tokens.length;
  }

  private statement(): void {
    if (this.take('if')) {
      do this.headedBlock(this.inLoop);
      while (this.take('elif'));
      if (this.take('else')) this.block();
    } else if (this.take('while')) {
      this.headedBlock(true);
    } else if (this.take('for')) {
      this.loopTargets();
      this.expressions();
      this.block(true);
    } else if (this.take('with')) {
      do {
        this.expression();
        if (this.take('as')) this.require(this.primary() !== 'none');
      } while (this.take(','));
      this.block();
    } else if (this.take('try')) {
      this.block();
      do {
        this.expect('except');
        this.expression();
        if (this.take('as')) this.name();
        this.block();
      } while (this.next === 'except');
    } else if (this.next === '@' || this.next === 'def' || this.next === 'class') {
      this.definition();
    } else {
      this.simpleStatements();
    }
  }

  private definition(): void {
    for (; this.take('@'); this.expect(Token.newline)) this.expression();
    const isFunction = this.take('def');
    if (!isFunction) this.expect('class');
    this.name();
    if (isFunction) {
      this.expect('(');
      this.parameters(')');
      if (this.take('->')) this.expression();
    } else if (this.take('(')) {
      this.callArguments(false);
    }
    const { inFunction, inDefinition } = this;
    this.inFunction = isFunction;
    this.inDefinition = true;
    this.block(false);
    this.inFunction = inFunction;
    this.inDefinition = inDefinition;
  }

  private headedBlock(inLoop: boolean): void {
    this.expression();
    this.block(inLoop);
  }

  private block(inLoop = this.inLoop): void {
    const outer = this.inLoop;
    this.inLoop = inLoop;
    this.expect(':');
    if (this.take(Token.newline)) {
      this.expect(Token.indent);
      do this.statement();
      while (this.next !== Token.end && this.next !== Token.dedent);
      this.expect(Token.dedent);
    } else {
      this.simpleStatements();
    }
    this.inLoop = outer;
  }

  private simpleStatements(): void {
    do this.simpleStatement();
    while (this.take(';') && this.next !== Token.newline);
    this.expect(Token.newline);
  }

  private simpleStatement(): void {
    if (this.take('pass') || (this.inLoop && (this.take('break') || this.take('continue')))) return;
    if (this.inFunction && (this.take('return') || this.take('yield'))) {
      if (this.next !== Token.newline) this.expressions();
    } else if (this.take('raise')) {
      this.expression();
    } else if (this.take('assert')) {
      this.expression();
      if (this.take(',')) this.expression();
    } else if (this.take('del')) {
      this.require(this.expressions() !== 'none');
    } else if (this.take('import')) {
      this.imported(true);
    } else if (this.take('from')) {
      this.dottedName();
      this.expect('import');
      if (this.take('(')) {
        this.imported(false);
        this.expect(')');
      } else if (this.inDefinition || !this.take('*')) this.imported(false);
    } else {
      let target = this.expressions();
      if (target === 'single' && augmented.has(this.next) && this.take(this.next)) this.expressions();
      else if (target === 'single' && this.take(':')) {
        this.expression();
        if (this.take('=')) this.expression();
      } else for (; this.take('='); target = this.expressions()) this.require(target !== 'none');
    }
  }

  private dottedName(): void {
    do this.name();
    while (this.take('.'));
  }

  private imported(dotted: boolean): void {
    do {
      if (dotted) this.dottedName();
      else this.name();
      if (this.take('as')) this.name();
    } while (this.take(','));
  }
}

/**
 * Whether `code` is certainly valid Python. False means only that a full parser has to decide. Nearly every example
 * is everyday Python, and loading Ruff takes several times as long as starting Node.
 *
 * @example
 * isPlainPython('sorted(xs, key=lambda x: -x)[:3]') // => true
 * isPlainPython('sorted(key=len, xs)') // => false
 */
export function isPlainPython(code: string): boolean {
  const tokens = code.length <= maxLength ? plainTokens(code) : undefined;
  return (tokens !== undefined && new Recogniser(tokens).acceptsAll()) || futureImport.test(code);
}
