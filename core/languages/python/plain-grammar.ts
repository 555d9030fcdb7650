import { plainTokens, Token } from './plain-tokens.js';

const set = (words: string): ReadonlySet<string> => new Set(words.split(' '));
const binary = set('+ - * / // % @ ** << >> & | ^');
const comparison = set('< > <= >= == != in');
const augmented = set('+= -= *= /= //= %= @= **= <<= >>= &= |= ^=');
const constants = set('0 ... None True False');
const listEnds = new Set([')', ']', '}', '=', ':', ';', 'in', Token.newline, Token.end]);

/** What an expression may be assigned to: nothing, one place, or several by unpacking. */
type Target = 'none' | 'single' | 'several';

/** Longer code goes to Ruff, which keeps this recogniser's recursion shallow. */
const maxLength = 4000;

/**
 * Recognises a subset of Python. A mismatch is not an error but the end of the attempt: it moves the position past
 * the last token, where every loop ends.
 */
class Recogniser {
  private position = 0;
  private inFunction = false;
  private inLoop = false;

  constructor(private readonly tokens: readonly string[]) {}

  acceptsAll(): boolean {
    while (this.next !== Token.end) this.statement();
    return this.position === this.tokens.length;
  }

  private get next(): string {
    return this.tokens[this.position] ?? Token.end;
  }

  private take(token: string): boolean {
    if (this.next !== token) return false;
    this.position++;
    return true;
  }

  private require(holds: boolean): void {
    if (!holds) this.position = this.tokens.length + 1;
  }

  private expect(token: string): void {
    this.require(this.take(token));
  }

  private name(): string {
    const name = this.next;
    this.require(name[0] === '$' && this.take(name));
    return name;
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
    const outer = this.inFunction;
    this.inFunction = isFunction;
    this.block(false);
    this.inFunction = outer;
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
      this.imported(false);
    } else {
      let target = this.expressions();
      if (target === 'single' && augmented.has(this.next) && this.take(this.next)) this.expressions();
      else for (; this.take('='); target = this.expressions()) this.require(target !== 'none');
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

  private parameters(closer: string): void {
    const names = new Set<string>();
    // 0: plain, 1: with a default, 2: after `*args`, 3: after `**kwargs`.
    let stage = 0;
    while (this.next !== closer && this.next !== Token.end) {
      const stars = this.take('*') ? 2 : this.take('**') ? 3 : 0;
      this.require(stage < (stars || 3));
      const name = this.name();
      this.require(!names.has(name));
      names.add(name);
      if (closer === ')' && this.take(':')) this.expression();
      if (stars === 0 && this.take('=')) {
        this.expression();
        stage ||= 1;
      } else if (stars === 0) this.require(stage !== 1);
      else stage = stars;
      if (!this.take(',')) break;
    }
    this.expect(closer);
  }

  /** One expression, or several with commas between them. */
  private expressions(first = this.expression()): Target {
    let target = first;
    while (this.take(',')) {
      if (target !== 'none') target = 'several';
      if (listEnds.has(this.next)) break;
      if (this.expression() === 'none') target = 'none';
    }
    return target;
  }

  private expression(): Target {
    if (this.take('lambda')) {
      this.parameters(':');
      this.expression();
      return 'none';
    }
    const target = this.disjunction();
    if (!this.take('if')) return target;
    this.disjunction();
    this.expect('else');
    this.expression();
    return 'none';
  }

  /** Operands joined by operators. Precedence does not decide validity, except for where `not` may stand. */
  private disjunction(): Target {
    const start = this.position;
    for (let mayNegate = true; ;) {
      while (mayNegate && this.take('not'));
      while (this.take('-') || this.take('+') || this.take('~'));
      const isFirst = this.position === start;
      const target = this.primary();
      mayNegate = this.take('and') || this.take('or');
      if (mayNegate) continue;
      if (this.take('is')) this.take('not');
      else if (this.take('not')) this.expect('in');
      else if (binary.has(this.next) || comparison.has(this.next)) this.position++;
      else return isFirst ? target : 'none';
    }
  }

  private primary(): Target {
    let target = this.atom();
    for (;;) {
      if (this.take('.')) this.name();
      else if (this.take('[')) this.subscripts();
      else if (this.take('(')) {
        this.callArguments(true);
        target = 'none';
        continue;
      } else return target;
      target = 'single';
    }
  }

  private atom(): Target {
    const token = this.next;
    if (token === Token.string || token === Token.bytes) while (this.take(token));
    else if (this.take('(')) return this.sequence(')');
    else if (this.take('[')) return this.sequence(']');
    else if (this.take('{')) this.braces();
    else if (constants.has(token)) this.position++;
    else {
      this.name();
      return 'single';
    }
    return 'none';
  }

  private sequence(closer: string): Target {
    if (this.take(closer)) return 'none';
    if (closer === ')' && this.inFunction && this.take('yield')) {
      // A comprehension may not hold one, and only Ruff keeps track of those.
      this.require(!this.tokens.includes('for') && this.take(closer));
      return 'none';
    }
    const first = this.expression();
    const target = this.comprehension() ? 'none' : this.expressions(first);
    this.expect(closer);
    return target === 'none' ? 'none' : 'several';
  }

  private braces(): void {
    if (this.take('}')) return;
    this.expression();
    const isDictionary = this.take(':');
    if (isDictionary) this.expression();
    if (!this.comprehension()) {
      while (this.take(',') && this.next !== '}') {
        this.expression();
        this.require(this.take(':') === isDictionary);
        if (isDictionary) this.expression();
      }
    }
    this.expect('}');
  }

  private comprehension(): boolean {
    const start = this.position;
    while (this.take('for')) {
      this.loopTargets();
      do this.disjunction();
      while (this.take('if'));
    }
    return this.position > start;
  }

  private loopTargets(): void {
    do this.require(this.primary() !== 'none');
    while (this.take(','));
    this.expect('in');
  }

  private subscripts(): void {
    do {
      if (this.next !== ':') this.expression();
      for (let colons = 0; colons < 2 && this.take(':'); colons++) {
        if (this.next !== ':' && this.next !== ',' && this.next !== ']') this.expression();
      }
    } while (this.take(',') && this.next !== ']');
    this.expect(']');
  }

  private callArguments(mayBeGenerator: boolean): void {
    const start = this.position;
    const keywords: string[] = [];
    while (this.next !== ')' && this.next !== Token.end) {
      const isFirst = this.position === start;
      if (this.take('**')) {
        keywords.push('**');
        this.expression();
      } else if (this.tokens[this.position + 1] === '=') {
        const name = this.name();
        this.require(this.take('=') && !keywords.includes(name));
        keywords.push(name);
        this.expression();
      } else {
        this.require(keywords.length === 0);
        const starred = this.take('*');
        this.expression();
        if (mayBeGenerator && isFirst && !starred && this.comprehension()) break;
      }
      if (!this.take(',')) break;
    }
    this.expect(')');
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
  return tokens !== undefined && new Recogniser(tokens).acceptsAll();
}
