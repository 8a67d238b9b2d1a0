import { Fault } from '../shared/fault.ts';
import { DIRECTIVE_NAME } from '../shared/identifiers.ts';
import type { Override, SyntaxKey } from './config.ts';
import { isRecord, wrongShape } from './expect.ts';
import { normalizeSpecifier } from './normalize-imports.ts';

export function normalizeElements(option: string, input: unknown): Map<string, Override> {
  const elements = normalizeOverrides(option, input, `elements: { a: 'Link' }`);
  for (const [key, override] of elements) {
    if (/^[a-z][\w-]*$/.test(key)) continue;
    const hint = 'Keys are lower-case HTML names such as `a` or `h2`. Components go in `imports`.';
    throw new Fault(override.option, `'${key}' is not the name of an element.`, hint);
  }
  return elements;
}

export function normalizeSyntax(
  at: string,
  { fences, directives, alerts }: Partial<Record<'fences' | 'directives' | 'alerts', unknown>>,
): Map<SyntaxKey, Override> {
  const syntax = new Map<SyntaxKey, Override>();
  for (const [lang, override] of normalizeOverrides(
    `${at}fences`,
    fences,
    `fences: { mermaid: 'Diagram' }`,
  )) {
    syntax.set(`fence:${lang}`, override);
  }
  for (const [name, override] of normalizeOverrides(
    `${at}directives`,
    directives,
    `directives: { tip: 'Callout' }`,
  )) {
    if (!new RegExp(`^${DIRECTIVE_NAME}$`, 'u').test(name)) {
      const hint = `Leave out the colons, and use letters, digits, - and _: directives: { tip: 'Callout' }`;
      throw new Fault(override.option, `'${name}' cannot be the name of a directive.`, hint);
    }
    syntax.set(`directive:${name}`, override);
  }
  if (alerts !== undefined) {
    syntax.set('alert:*', normalizeOverride(`${at}alerts`, alerts, `alerts: 'Callout'`));
  }
  return syntax;
}

function normalizeOverrides(option: string, input: unknown, example: string): Map<string, Override> {
  if (input === undefined) return new Map();
  if (!isRecord(input)) throw wrongShape(option, input, 'an object', example);
  return new Map(
    Object.entries(input).map(([key, value]) => [key, normalizeOverride(`${option}.${key}`, value, example)]),
  );
}

function normalizeOverride(option: string, value: unknown, example: string): Override {
  if (typeof value !== 'string') {
    throw wrongShape(option, value, `a component's name or path, as a string`, example);
  }
  return { option, value: normalizeSpecifier(option, value) };
}
