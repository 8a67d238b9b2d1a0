import type { Problem } from './findings.ts';

// The warnings for text that looks like a directive or a tag and does not work as one.

export function malformedDirective(offset: number, marker: string): Problem {
  return {
    offset,
    message: `This \`${marker}\` stays text, as its line is not a whole directive.`,
    hint: `Give it a line of its own, and close its brackets, braces and quotes: ${marker}[Label]{name="value"}`,
  };
}

export function brokenLabel(offset: number, marker: string): Problem {
  return {
    offset,
    message: `What follows this \`${marker}\` stays text, as it is no label and no list of attributes.`,
    hint: `Close its brackets, braces and quotes: ${marker}[Label]{name="value"}`,
  };
}

export function wrongCase(offset: number, marker: string): Problem {
  return {
    offset,
    message: `This \`${marker}\` stays text, as letter case counts in a directive's name.`,
    hint: `Write ${marker.toLowerCase()}`,
  };
}

export function directiveInHtml(offset: number, marker: string): Problem {
  return {
    offset,
    message: `This \`${marker}\` stays text, as it is inside a block of HTML.`,
    hint: 'Put a blank line between the HTML above and this line.',
  };
}

export function neverClosed(offset: number, marker: string, colons: number): Problem {
  return {
    offset,
    message: `This \`${marker}\` is never closed, so it takes in all that follows.`,
    hint: `Put ${':'.repeat(colons)} on a line of its own where it ends.`,
  };
}

export function twoColonContainer(offset: number, name: string): Problem {
  return {
    offset,
    message: `This \`::${name}\` has no body, and the \`::\` below it stays text.`,
    hint: `Use three colons on both lines: :::${name} and :::`,
  };
}

export function importLine(offset: number): Problem {
  return {
    offset,
    message: 'This line is shown as text, as a .md file has no imports.',
    hint: 'Delete it if the name is auto-imported, or rename the file to .mdx.',
  };
}

export function malformedTag(offset: number, name: string): Problem {
  return {
    offset,
    message: `This <${name}> stays text, as the tag does not parse.`,
    hint: `Close its quotes and braces, and end it with > or />. To show it as text, write \\<${name}.`,
  };
}

export function expressionProp(offset: number, name: string, attribute: string): Problem {
  return {
    offset,
    message: `The expression in <${name} ${attribute}> is not run: it needs MDX.`,
    hint: 'Write a number, a string, true, false, null, or an array or object of those. Or rename the file to .mdx.',
  };
}

export function setDirective(offset: number, name: string, prop: string): Problem {
  return {
    offset,
    message: `In a .md file, \`${prop}\` gives <${name}> no children.`,
    hint: `Write them between <${name}> and </${name}>.`,
  };
}

export function unpairedTag(offset: number, name: string, isOpener: boolean): Problem {
  return isOpener
    ? {
        offset,
        message: `<${name}> is not closed before what holds it ends.`,
        hint: `Add </${name}> there, or write <${name} /> if it has no children.`,
      }
    : {
        offset,
        message: `</${name}> closes nothing here.`,
        hint: `Open it with <${name}>, and close tags in the reverse order of opening.`,
      };
}
