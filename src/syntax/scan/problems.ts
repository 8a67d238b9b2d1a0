import { LIMITS } from '../../shared/limits.ts';
import { groupBy } from '../../shared/maps.ts';
import type { Problem } from '../../shared/problem.ts';
import type { Piece } from './findings.ts';

/** The messages for text that looks like a directive or a tag, and does not work as one. */
export const PROBLEMS = {
  malformedDirective: (marker: string) => ({
    message: `This \`${marker}\` stays text, as its line is not a whole directive.`,
    hint: `Give it a line of its own, and close its brackets, braces and quotes: ${marker}[Label]{name="value"}`,
  }),
  brokenLabel: (marker: string) => ({
    message: `What follows this \`${marker}\` stays text, as it is no label and no list of attributes.`,
    hint: `Close its brackets, braces and quotes: ${marker}[Label]{name="value"}`,
  }),
  wrongCase: (marker: string) => ({
    message: `This \`${marker}\` stays text, as letter case counts in a directive's name.`,
    hint: `Write ${marker.toLowerCase()}`,
  }),
  directiveInHtml: (marker: string) => ({
    message: `This \`${marker}\` stays text, as it is inside a block of HTML.`,
    hint: 'Put a blank line between the HTML above and this line.',
  }),
  markdownInHtml: {
    message: 'This Markdown stays text, as it is inside a block of HTML. MDX would read it.',
    hint: 'Put a blank line between the HTML above and this text.',
  },
  neverClosed: (marker: string, colons: number) => ({
    message: `This \`${marker}\` is never closed, so it takes in all that follows.`,
    hint: `Put ${':'.repeat(colons)} on a line of its own where it ends.`,
    code: 'never-closed',
  }),
  twoColonContainer: (name: string) => ({
    message: `This \`::${name}\` has no body, and the \`::\` below it stays text.`,
    hint: `Use three colons on both lines: :::${name} and :::`,
  }),
  importLine: {
    message: 'This line is shown as text, as a .md file has no imports.',
    hint: 'Delete it if the name is auto-imported, or rename the file to .mdx.',
  },
  malformedTag: (name: string) => ({
    message: `This <${name}> stays text, as the tag does not parse.`,
    hint: `Close its quotes and braces, and end it with > or />. To show it as text, write \\<${name}.`,
  }),
  unclosedTag: (name: string) => ({
    message: `<${name}> is not closed before what holds it ends.`,
    hint: `Add </${name}> there, or write <${name} /> if it has no children.`,
  }),
  strayClosingTag: (name: string) => ({
    message: `</${name}> closes nothing here.`,
    hint: `Open it with <${name}>, and close tags in the reverse order of opening.`,
  }),
  expressionProp: (name: string, attribute: string) => ({
    message: `The expression in <${name} ${attribute}> is not run: it needs MDX.`,
    hint: 'Write data such as {3} or {["a"]}, or read the document with {frontmatter.name} or {getHeadings()}. Or rename the file to .mdx.',
  }),
  expressionInText: {
    message: 'This expression is shown with its braces, as a .md file runs no code.',
    hint: 'Write the text itself, or rename the file to .mdx. If the braces are meant to show, write the first as &#123;',
  },
  indentedSyntax: (written: string) => ({
    message: `This ${written} is shown as code, as its line is indented by four spaces or more.`,
    hint: 'Indent it less. If code is what you mean, put it between lines of ```.',
  }),
  indentedChild: {
    message:
      'This is shown as code, as it is indented four spaces more than the text around it. MDX would show text.',
    hint: 'Indent it less. If code is what you mean, put it between lines of ```.',
  },
  indentedFenceEnd: {
    message:
      'This line does not end its code block, as it is indented four spaces more than the start. In MDX it would.',
    hint: 'Indent it as the start is. If it is part of the code, use more backticks around the block.',
  },
  tooDeep: {
    message: `This is nested more than ${LIMITS.nesting} levels deep, which is the limit.`,
    hint: 'Check that each tag and each ::: above it is closed.',
    severity: 'error',
  },
  tooManyOpenings: {
    message: 'This text has so many unclosed tags, braces or quotes that some of its tags were not read.',
    hint: 'Close them, or put that part between lines of ```.',
    severity: 'error',
  },
} satisfies Record<string, Problem | ((...details: never[]) => Problem)>;

export function unpairedTag({ name, role }: Pick<Piece, 'name' | 'role'>): Problem {
  return role === 'open' ? PROBLEMS.unclosedTag(name) : PROBLEMS.strayClosingTag(name);
}

/** Keeps the first few of each message, and says on the last of them how many are left out. */
export function withoutRepeats<T extends { message: string }>(all: readonly T[]): T[] {
  const groups = groupBy(all, ({ message }) => message);
  const counts = new Map<string, number>();
  return all.flatMap((item) => {
    const { message } = item;
    const count = (counts.get(message) ?? 0) + 1;
    const more = groups.get(message)!.length - count;
    counts.set(message, count);
    if (count > LIMITS.repeats) return [];
    return count === LIMITS.repeats && more > 0
      ? { ...item, message: `${message} The same goes for ${more} more.` }
      : item;
  });
}
