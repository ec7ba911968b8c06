import { COLORS } from '../permissions/colors';
import type { Line, Span } from './reply';

const STYLES: Readonly<Record<string, keyof Span>> = {
  k: 'obfuscated',
  l: 'bold',
  m: 'strikethrough',
  n: 'underlined',
  o: 'italic',
};

type Style = Omit<Span, 'text'>;

function applyCode(style: Style, code: string): Style {
  const flag = STYLES[code];
  if (flag) return { ...style, [flag]: true };
  return code === 'r' ? {} : { color: COLORS[parseInt(code, 16)] };
}

/** Turns `&` and `§` codes into styles; `&&` is an ampersand. Also gives the style that the text ends in. */
export function readCodes(text: string): { line: Line; style: Style } {
  const line: Span[] = [];
  let style: Style = {};
  for (const [i, piece] of text.split(/(&&|[&§][0-9a-fk-or])/i).entries()) {
    const isCode = i % 2 === 1 && piece !== '&&';
    if (isCode) style = applyCode(style, piece.charAt(1).toLowerCase());
    else if (piece) line.push({ ...style, text: i % 2 === 1 ? '&' : piece });
  }
  return { line, style };
}

export function formatted(text: string): Line {
  return readCodes(text).line;
}
