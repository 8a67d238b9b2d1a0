import type { ComponentReference } from '../../plan/reference.ts';

export interface ScopedReference extends ComponentReference {
  /** The set, layout or directory file that supplies it, if not every document has it. */
  only?: string;
}

/** Many names that are alike, such as icons. */
export interface Pack {
  source: string;
  count: number;
  samples: string[];
  example: string;
  only?: string;
}

/** The reference as Markdown, to be saved as `COMPONENTS.md`. */
export function printReference(components: ScopedReference[], packs: Pack[]): string {
  const lead =
    components.length + packs.length > 0
      ? 'Write these tags in a document. They need no import.'
      : 'There are none.';
  return ['# Components', lead, ...components.flatMap(printComponent), ...packs.flatMap(printPack)].join(
    '\n\n',
  );
}

function printComponent({
  name,
  source,
  description,
  props,
  open,
  slots,
  island,
  syntax,
  example,
  only,
}: ScopedReference): string[] {
  const facts = [
    `Source: ${code(source)}`,
    only && `Only in the documents that ${code(only)} serves`,
    island && `Island: ${code(island)}`,
    syntax.length > 0 && `Also written as: ${syntax.map(code).join(', ')}`,
    slots && slots.length > 0 && `Slots: ${slots.map(code).join(', ')}`,
    !props && 'Its source does not show its props',
    open && `It may take other props${props?.length ? ' too' : ''}`,
  ];
  const rows = (props ?? []).map((prop) =>
    [
      code(prop.name),
      code(prop.type),
      prop.required ? 'yes' : '',
      code(prop.default),
      asText(prop.description ?? ''),
    ].map((cell) => cell.replace(/\s+/g, ' ').replaceAll('|', '\\|')),
  );
  const table = [
    ['Prop', 'Type', 'Required', 'Default', 'Description'],
    Array<string>(5).fill('---'),
    ...rows,
  ];
  return [
    `## ${name}`,
    asText(description ?? ''),
    facts
      .filter(Boolean)
      .map((fact) => `- ${fact}`)
      .join('\n'),
    rows.length > 0 ? table.map((row) => `| ${row.join(' | ')} |`).join('\n') : '',
    codeBlock(example),
  ].filter(Boolean);
}

function printPack({ source, count, samples, example, only }: Pack): string[] {
  return [
    `## ${code(source)}`,
    `${count} components${only ? ` in the documents that ${code(only)} serves` : ''}, such as ${samples.map(code).join(', ')}. Find one with ${code('npx astro-mdx-auto-import list --props --name <text>')}.`,
    codeBlock(example),
  ];
}

/** A comment's own code spans stay, and any other `<` is no tag. */
function asText(comment: string): string {
  return comment.replace(/(`+)[^]*?\1|<|^#/gm, (found) => (found.length === 1 ? `\\${found}` : found));
}

function code(text: string | undefined): string {
  if (!text) return '';
  const marks = '`'.repeat(longestRun(text) + 1);
  return marks.length > 1 ? `${marks} ${text} ${marks}` : marks + text + marks;
}

function codeBlock(text: string): string {
  const fence = '`'.repeat(Math.max(3, longestRun(text) + 1));
  return `${fence}mdx\n${text}\n${fence}`;
}

function longestRun(text: string): number {
  return Math.max(0, ...(text.match(/`+/g) ?? []).map((run) => run.length));
}
