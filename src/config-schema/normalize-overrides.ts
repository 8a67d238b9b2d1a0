import { Diagnostic } from '../shared/diagnostic.ts';
import { DIRECTIVE_NAME, isElementName } from '../shared/identifiers.ts';
import type { Override, SyntaxKey } from './config.ts';
import { expectFields, isRecord, wrongShape } from './expect.ts';
import { normalizeSpecifier } from './normalize-imports.ts';

const EXAMPLES = {
  elements: `elements: { a: 'Link' }`,
  fences: `fences: { mermaid: 'Diagram' }`,
  directives: `directives: { tip: 'Callout' }`,
  alerts: `alerts: 'Callout'`,
  withProps: `{ component: 'Aside', props: { type: 'danger' } }`,
};

export function normalizeElements(option: string, input: unknown): Map<string, Override> {
  const elements = new Map<string, Override>();
  for (const [key, value] of entriesOf(option, input, EXAMPLES.elements)) {
    if (!isElementName(key)) {
      const hint = 'Keys are lower-case HTML names such as `a` or `h2`. Components go in `imports`.';
      throw new Diagnostic(`${option}.${key}`, `'${key}' is not the name of an element.`, hint);
    }
    const at = `${option}.${key}`;
    elements.set(key, value === false ? switchedOff(at) : normalizeComponent(at, value, EXAMPLES.elements));
  }
  return elements;
}

/** `at` is the start of each option's path, such as `sets[1].`. */
export function normalizeSyntax(
  at: string,
  { fences, directives, alerts }: Partial<Record<'fences' | 'directives' | 'alerts', unknown>>,
): Map<SyntaxKey, Override> {
  const syntax = new Map<SyntaxKey, Override>();
  for (const [lang, value] of entriesOf(`${at}fences`, fences, EXAMPLES.fences)) {
    syntax.set(`fence:${lang}`, normalizeRule(`${at}fences.${lang}`, value, EXAMPLES.fences));
  }
  for (const [name, value] of entriesOf(`${at}directives`, directives, EXAMPLES.directives)) {
    const option = `${at}directives.${name}`;
    if (!new RegExp(`^${DIRECTIVE_NAME}$`, 'u').test(name)) {
      const hint = `Leave out the colons, and use letters, digits, - and _: ${EXAMPLES.directives}`;
      throw new Diagnostic(option, `'${name}' cannot be the name of a directive.`, hint);
    }
    syntax.set(`directive:${name}`, normalizeRule(option, value, EXAMPLES.directives));
  }
  if (isRecord(alerts) && !('component' in alerts || 'props' in alerts)) {
    for (const [type, value] of Object.entries(alerts)) {
      syntax.set(`alert:${type.toLowerCase()}`, normalizeRule(`${at}alerts.${type}`, value, EXAMPLES.alerts));
    }
  } else if (alerts === false) {
    syntax.set('alert:*', { ...switchedOff(`${at}alerts`), isOff: 'all' });
  } else if (alerts !== undefined) {
    syntax.set('alert:*', normalizeRule(`${at}alerts`, alerts, EXAMPLES.alerts));
  }
  return syntax;
}

function entriesOf(option: string, input: unknown, example: string): [string, unknown][] {
  if (input === undefined) return [];
  if (!isRecord(input)) throw wrongShape(option, input, 'an object', example);
  return Object.entries(input);
}

/** `'Aside'`, or `{ component: 'Aside', props: { … } }`. */
function normalizeRule(option: string, value: unknown, example: string): Override {
  if (value === false) return switchedOff(option);
  if (!isRecord(value)) return normalizeComponent(option, value, example);
  const { component, props = {} } = expectFields(option, value, ['component', 'props'], EXAMPLES.withProps);
  const entries = entriesOf(`${option}.props`, props, EXAMPLES.withProps).filter(
    ([, item]) => item !== undefined,
  );
  for (const [name, item] of entries) {
    const at = `${option}.props.${name}`;
    if (!/^[\p{L}_$][\p{L}\p{N}_$-]*(?::[\p{L}_][\p{L}\p{N}_-]*)?$/u.test(name)) {
      throw new Diagnostic(
        at,
        `'${name}' cannot be the name of a prop.`,
        `For example: ${EXAMPLES.withProps}`,
      );
    }
    if (!isData(item)) {
      const wanted = 'a string, a number, true, false, null, or an array or object of those';
      throw wrongShape(at, item, wanted, EXAMPLES.withProps);
    }
  }
  const override = normalizeComponent(`${option}.component`, component, EXAMPLES.withProps);
  return { ...override, option, props: Object.fromEntries(entries) };
}

function switchedOff(option: string): Override {
  return { option, value: '', isOff: true };
}

function normalizeComponent(option: string, value: unknown, example: string): Override {
  if (typeof value !== 'string') {
    throw wrongShape(option, value, `a component's name or path, as a string`, example);
  }
  return { option, value: normalizeSpecifier(option, value) };
}

/** Whether a value comes back from JSON as it is. */
function isData(value: unknown, holders: unknown[] = []): boolean {
  if (Array.isArray(value) || isRecord(value)) {
    return (
      !holders.includes(value) && Object.values(value).every((item) => isData(item, [...holders, value]))
    );
  }
  return value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
}
