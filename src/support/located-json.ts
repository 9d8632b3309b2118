// JSON that people edit. JSON.parse knows no lines, and keeps the last of two equal keys without a word.

import { type Node, parseExpressionAt, type AnyNode } from 'acorn';

const SPARE_COMMA = 'There is a comma too many. Remove it.';
const LONE_BACKSLASH = 'This text has a tab or a lone backslash. Write them as \\t and \\\\.';

export type Located = { line: number } & (
  | { kind: 'object'; members: Map<string, Located> }
  | { kind: 'list'; items: Located[] }
  | { kind: 'plain'; value: string | number | boolean | null }
);

export class MistakeAtLine extends Error {
  constructor(
    readonly line: number,
    message: string,
  ) {
    super(message);
  }
}

/** Reads it as JavaScript, for the positions, and refuses all that is not JSON. A member has the line of its key. */
export function parseLocatedJson(text: string): Located {
  const lineAt = lineFinder(text);
  const refuse = (offset: number, why: string): never => {
    throw new MistakeAtLine(lineAt(offset), why);
  };
  const plain = ({ start, end }: Node): string | number | boolean | null => {
    const source = text.slice(start, end);
    try {
      return JSON.parse(source) as string;
    } catch {
      if (/^"(?:[^"\\]|\\.)*"$/s.test(source)) return refuse(start, LONE_BACKSLASH);
      return refuse(start, 'This is not a JSON value. Put text in double quotes, and a comma between values.');
    }
  };
  const locate = (node: AnyNode, line = lineAt(node.start)): Located => {
    if (node.type === 'ArrayExpression') {
      const items = node.elements.map((item, index) => {
        const before = node.elements[index - 1]?.end ?? node.start;
        return item
          ? locate(item)
          : refuse(text.indexOf(',', index > 0 ? text.indexOf(',', before) + 1 : before), SPARE_COMMA);
      });
      return { line, kind: 'list', items };
    }
    if (node.type !== 'ObjectExpression') return { line, kind: 'plain', value: plain(node) };
    const members = new Map<string, Located>();
    for (const member of node.properties) {
      if (member.type !== 'Property' || text[member.start] !== '"')
        return refuse(member.start, 'A key needs double quotes.');
      const key = String(plain(member.key));
      if (members.has(key)) refuse(member.start, `"${key}" is given twice. Keep one.`);
      members.set(key, locate(member.value, lineAt(member.start)));
    }
    return { line, kind: 'object', members };
  };

  try {
    const root = parseExpressionAt(text, 0, {
      ecmaVersion: 2019,
      preserveParens: true,
      onComment: (_isBlock, _text, start) => refuse(start, 'JSON has no comments. Remove this one.'),
      onTrailingComma: (offset) => refuse(offset, SPARE_COMMA),
    });
    const last = root.type === 'SequenceExpression' ? root.expressions[0]! : root;
    const rest = text.slice(last.end).search(/\S/);
    if (rest >= 0) refuse(last.end + rest, 'This follows the end of the document. Look for a bracket too many.');
    return locate(root);
  } catch (error) {
    if (error instanceof RangeError) return refuse(0, 'It is nested too deeply.');
    if (!(error instanceof SyntaxError)) throw error;
    const offset = (error as SyntaxError & { pos: number }).pos;
    return refuse(Math.min(offset, text.trimEnd().length), describeSyntax(error.message, text.slice(offset)));
  }
}

function describeSyntax(message: string, rest: string): string {
  if (rest.trim() === '') return 'The file ends too early. Look for a missing ] or }.';
  if (/^[<=>]{3}/.test(rest)) return "This is a merge conflict's marker. Resolve the conflict.";
  if (/^[“”„‘’]/.test(rest)) return 'This quotation mark is curly. Use a straight one: "';
  if (message.startsWith('Unterminated string'))
    return 'A text does not end on its line. Close it with ", and write a " inside it as \\".';
  if (/escape sequence|^Invalid escape/i.test(message)) return LONE_BACKSLASH;
  const [found] = /^[^\r\n]{0,20}/u.exec(rest) ?? [];
  return `This is not JSON, from: ${found}\nLook for a missing or spare comma, quotation mark or bracket, here or on the line before.`;
}

function lineFinder(text: string): (offset: number) => number {
  const starts = [0, ...Array.from(text.matchAll(/\r\n?|\n/g), (found) => found.index + found[0].length)];
  return (offset) => {
    let [low, high] = [0, starts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (starts[middle]! <= offset) low = middle;
      else high = middle;
    }
    return high;
  };
}
