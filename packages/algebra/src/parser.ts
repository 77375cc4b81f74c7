import { InputError } from '@loworder/core';
import {
  checked,
  constant,
  constantValue,
  divide,
  exponential,
  multiply,
  negate,
  outOfRange,
  power,
  squareRoot,
} from './arithmetic.js';
import { parallel } from './connect.js';
import { zerosAtOrigin } from './polynomial.js';
import { LIMITS, type TransferFunction, trimmed } from './system.js';
import { expressionError, type Token, tokenize } from './tokens.js';

const CLOSING: Readonly<Partial<Record<string, string>>> = { '(': ')', '[': ']', '{': '}' };

/** A longer expression is not written out twice in a message. */
const LONGEST_REWRITE = 200;

const isDelay = ({ num, den, delay = 0 }: TransferFunction): boolean =>
  num.length === 1 && den.length === 1 && delay > 0;

/**
 * Recursive descent over this grammar, computing as it goes:
 *
 *     sum     = product {("+" | "-") product}
 *     product = signed {("*" | "/") signed | power}
 *     signed  = ("+" | "-") signed | power
 *     power   = atom ["^" signed | superscript]
 *     atom    = number | "s" | "z" | "pi" | "e^" signed | ("exp" | "sqrt") group | group
 */
class Parser {
  private readonly tokens: Token[];
  private position = 0;
  private depth = 0;

  constructor(
    private readonly source: string,
    private readonly variable: 's' | 'z',
  ) {
    this.tokens = tokenize(source);
  }

  whole(): TransferFunction {
    const value = this.sum();
    const rest = this.peek();
    if (rest.kind !== 'end')
      this.fail(rest, `Unexpected "${rest.text}"`, 'Check the brackets and operators before it.');
    return value;
  }

  private peek(): Token {
    return this.tokens[this.position];
  }

  private take(...symbols: string[]): Token | undefined {
    const token = this.peek();
    if (token.kind !== 'symbol' || !symbols.includes(token.text)) return undefined;
    this.position++;
    return token;
  }

  private fail(token: Token, cause: string, mend?: string, code?: string): never {
    throw expressionError(this.source, token.at, cause, mend, code);
  }

  /** Does some arithmetic, and places its errors at the token. */
  private compute(token: Token, operation: () => TransferFunction): TransferFunction {
    try {
      return operation();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return this.fail(token, error.reason.slice(0, -1), error.mend, error.code);
    }
  }

  private sum(): TransferFunction {
    let value = this.product();
    for (let sign = this.take('+', '-'); sign; sign = this.take('+', '-')) {
      const term = sign.text === '-' ? negate(this.product()) : this.product();
      value = this.compute(sign, () => checked(parallel(value, term)));
    }
    return value;
  }

  /** Whether a factor follows with no operator before it. */
  private factorFollows(): boolean {
    const token = this.peek();
    if (token.kind === 'number') this.fail(token, 'An operator is missing', 'Put +, -, *, / or ^ before the number.');
    return token.kind === 'name' || (token.kind === 'symbol' && token.text in CLOSING);
  }

  private product(): TransferFunction {
    let value = this.signed();
    let slash: Token | undefined;
    while (this.factorFollows() || ['*', '/'].includes(this.peek().text)) {
      const token = this.peek();
      const operator = this.take('*', '/');
      const factor = this.signed();
      // A dead time below the line would be a prediction, so 1/(s + 1) exp(-s) has only one reading.
      if (slash && !operator && !isDelay(factor)) this.refuseUnclearDivisor(slash, token);
      if (operator) slash = operator.text === '/' ? operator : undefined;
      value = this.compute(token, () => (operator?.text === '/' ? divide : multiply)(value, factor));
    }
    return value;
  }

  /** Offers both readings of a/b c, once the `factor` c has been read. */
  private refuseUnclearDivisor(slash: Token, factor: Token): never {
    let end = this.peek().at;
    while (this.factorFollows() && !isDelay(this.signed())) end = this.peek().at;
    const part = (from: number, to?: number): string => this.source.slice(from, to).replace(/\s+/g, ' ');
    const divisor = part(slash.at + 1, end).trim();
    const rest = part(end).trim();
    const readings = [
      `${part(0, slash.at + 1)}(${divisor})${rest && ' '}${rest}`,
      `${part(0, factor.at).trim()} * ${part(factor.at)}`,
    ];
    const isShown = this.source.length <= LONGEST_REWRITE && !/exp|e\^/i.test(divisor);
    const [below, above] = isShown ? readings : ['a/(b c)', 'a/b * c'];
    const mend = `Write "${below.trim()}" if it is in the denominator, or "${above.trim()}" if it is not.`;
    return this.fail(factor, 'It is unclear whether the "/" also covers the factor', mend, 'ambiguous');
  }

  private signed(): TransferFunction {
    if (this.depth++ > LIMITS.nesting) {
      this.fail(
        this.peek(),
        `The nesting is past the limit of ${LIMITS.nesting}`,
        'Multiply the brackets out.',
        'limit',
      );
    }
    const sign = this.take('+', '-');
    const value = sign ? this.signed() : this.power();
    this.depth--;
    return sign?.text === '-' ? negate(value) : value;
  }

  private power(): TransferFunction {
    const base = this.atom();
    const token = this.peek();
    if (token.kind === 'superscript') {
      this.position++;
      return this.compute(token, () => power(base, constant(Number(token.text))));
    }
    if (!this.take('^')) return base;
    const exponent = this.signed();
    return this.compute(token, () => power(base, exponent));
  }

  private atom(): TransferFunction {
    const token = this.peek();
    if (token.kind !== 'number' && token.kind !== 'name') return this.group('a number, the variable or a bracket');
    this.position++;
    if (token.kind === 'name') return this.named(token);
    return this.compute(token, () => {
      const value = Number(token.text);
      if (value === 0 && /^[0.]*[1-9]/.test(token.text)) throw outOfRange();
      return checked(constant(value));
    });
  }

  private group(expected: string): TransferFunction {
    const token = this.peek();
    const closing = token.kind === 'symbol' ? CLOSING[token.text] : undefined;
    if (!closing) {
      const cause = token.kind === 'end' ? 'The expression ends too soon' : `Unexpected "${token.text}"`;
      this.fail(token, cause, `Put ${expected} there.`);
    }
    this.position++;
    const value = this.sum();
    if (!this.take(closing)) {
      this.fail(this.peek(), `A "${closing}" is missing`, `Close the "${token.text}" at position ${token.at + 1}.`);
    }
    return value;
  }

  private named(token: Token): TransferFunction {
    const name = token.text.toLowerCase();
    if (name === this.variable) return { num: [1, 0], den: [1] };
    if (name === 'pi' || name === 'π') return constant(Math.PI);
    if (name === 'z') {
      this.fail(token, 'There is no sample time for the z', 'Give the system as {expression, dt}.', 'missing-key');
    }
    if (name === 's')
      this.fail(token, 'A system with a dt is in z, but there is an s', 'Write it in z, or leave dt out.');
    if (name === 'sqrt') {
      const argument = this.group('a "("');
      return this.compute(token, () => squareRoot(argument));
    }
    if (name !== 'exp' && !(name === 'e' && this.take('^'))) {
      const mend = `Use ${this.variable} as the variable, and numbers for all else. Known names: exp, e^, sqrt, pi.`;
      this.fail(token, `Unknown name "${token.text.slice(0, 40)}"`, mend);
    }
    const exponent = name === 'exp' ? this.group('a "("') : this.signed();
    const isClosed = Object.values(CLOSING).includes(this.tokens[this.position - 1].text);
    // e^-2s, e^-s*2 and e^-s/2 may or may not have all of that in the exponent.
    const runsOn =
      constantValue(exponent) === undefined
        ? ['*', '/'].includes(this.peek().text) && this.tokens[this.position + 1].kind === 'number'
        : this.factorFollows() || ['*', '/'].includes(this.peek().text);
    if (!isClosed && runsOn) {
      this.fail(this.peek(), 'It is unclear where the exponent ends', 'Use brackets, as in e^(-2s).', 'ambiguous');
    }
    const value = this.compute(token, () => exponential(exponent));
    if (value.delay && this.variable === 'z')
      this.fail(token, 'A z is inside an exponential', 'Write a delay as z^-k.');
    return value;
  }
}

/**
 * Reads a transfer function as people type it: `375(s + 0.08)/(s² + 3s + 2)`, `exp(-2*s)/(5s + 1)`, or with a sample
 * time `dt`, `z^-1/(1 - 0.9z^-1)`. A product with no sign straight after a division, as in `1/2s` or `1/s(s + 1)`, is
 * read both ways by different people and so is refused. Sums are put over their least common denominator; a factor
 * written both above and below the line is kept. An error gives the position of the mistake.
 */
export function parseTransferFunction(text: string, dt?: number): TransferFunction {
  const { num, den, delay = 0 } = new Parser(text, dt === undefined ? 's' : 'z').whole();
  if (delay < 0) {
    throw new InputError('bad-value', `The dead time is ${delay}, so the output would come before the input.`, {
      mend: 'Write a dead time with a minus sign: exp(-T*s).',
    });
  }
  // Negative powers of z leave factors of z above and below that nobody wrote.
  const shared = dt === undefined ? 0 : Math.min(zerosAtOrigin(num), zerosAtOrigin(den));
  return trimmed({ num: num.slice(0, num.length - shared), den: den.slice(0, den.length - shared), delay, dt });
}
