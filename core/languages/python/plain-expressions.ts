import { Token } from './plain-tokens.js';

const set = (words: string): ReadonlySet<string> => new Set(words.split(' '));
const binary = set('+ - * / // % @ ** << >> & | ^');
const comparison = set('< > <= >= == != in');
const constants = set('0 ... None True False');
const listEnds = new Set([')', ']', '}', '=', ':', ';', 'in', Token.newline, Token.end]);

/** What an expression may be assigned to: nothing, one place, or several by unpacking. */
type Target = 'none' | 'single' | 'several';

/**
 * Recognises a subset of Python's expressions. A mismatch is not an error but the end of the attempt: it moves the
 * position past the last token, where every loop ends.
 */
export class ExpressionRecogniser {
  protected position = 0;
  protected inFunction = false;

  constructor(protected readonly tokens: readonly string[]) {}

  protected get next(): string {
    return this.tokens[this.position] ?? Token.end;
  }

  protected take(token: string): boolean {
    if (this.next !== token) return false;
    this.position++;
    return true;
  }

  protected require(holds: boolean): void {
    if (!holds) this.position = this.tokens.length + 1;
  }

  protected expect(token: string): void {
    this.require(this.take(token));
  }

  protected name(): string {
    const name = this.next;
    this.require(name[0] === '$' && this.take(name));
    return name;
  }

  protected parameters(closer: string): void {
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
  protected expressions(first = this.expression()): Target {
    let target = first;
    while (this.take(',')) {
      if (target !== 'none') target = 'several';
      if (listEnds.has(this.next)) break;
      if (this.expression() === 'none') target = 'none';
    }
    return target;
  }

  protected expression(): Target {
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

  protected primary(): Target {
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

  protected loopTargets(): void {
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

  protected callArguments(mayBeGenerator: boolean): void {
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
