/** A line of prose. `content` is where it goes on after its indent, quote marks and list markers. */
export interface Line {
  start: number;
  content: number;
  end: number;
}

const PREFIX = /^(?:[ \t>\uFEFF]|[-*+][ \t]|\d{1,9}[.)][ \t])*/;
const FENCE = /^(?:`{3,}(?!.*`)|~{3,})/;

/** The lines from an offset on, less those of fenced code. When in doubt a line counts: its tokens can be undone. */
export function proseLines(source: string, from = 0): Line[] {
  const lines: Line[] = [];
  for (const { index, 0: text } of source.slice(from).matchAll(/(?<=^|[\r\n])[^\r\n]+/g)) {
    const start = from + index;
    lines.push({ start, content: start + PREFIX.exec(text)![0].length, end: start + text.length });
  }
  const prose: Line[] = [];
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index]!;
    const fence = FENCE.exec(source.slice(line.content, line.end))?.[0];
    const end = fence ? findFenceEnd(source, lines, index, fence) : undefined;
    if (end === undefined) prose.push(line);
    else index = end;
  }
  return prose;
}

function findFenceEnd(source: string, lines: Line[], opening: number, fence: string): number | undefined {
  const indent = ({ start, content }: Line): number => content - start;
  for (let index = opening + 1; index < lines.length; index++) {
    const line = lines[index]!;
    const text = source.slice(line.content, line.end).trimEnd();
    const closes = text.startsWith(fence) && text.replaceAll(fence[0]!, '') === '';
    if (closes && indent(line) < indent(lines[opening]!) + 4) return index;
  }
  return undefined;
}
