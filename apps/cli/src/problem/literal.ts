/** A number, true or false, a list or an object where the text is one, and otherwise the text. */
export function literal(text: string): unknown {
  const plain = text.trim().replace(/^−/, '-');
  if (/^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i.test(plain)) return Number(plain);
  try {
    return JSON.parse(plain);
  } catch {
    return text.trim();
  }
}
