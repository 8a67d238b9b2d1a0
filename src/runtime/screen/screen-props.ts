import { harmlessAttributes, isHarmlessElement, isHarmlessUrl } from '../../shared/harmless-html.ts';
import { own } from '../../shared/maps.ts';
import { nearest } from '../../shared/nearest.ts';
import {
  describeType,
  fitsType,
  isScalar,
  membersOfType,
  namesInType,
  type PropType,
  type Sink,
  type Sinks,
} from '../../shared/prop-types.ts';
import { impliedProps } from '../../syntax/claims.ts';
import type { Child } from '../page/parts.ts';
import type { LogMistake } from './log.ts';

/** What one component may be given by a text that we do not trust. */
export interface Allowance {
  /** Its name, for messages. */
  name: string;
  props: Record<string, PropType>;
  sinks: Sinks;
  /** Is left out for an Astro component, to which a slot that it lacks does nothing. */
  slots?: string[];
  /** What the site's own options give it, as the `props` of a directive. */
  own?: Record<string, unknown>;
}

interface PropsAndSlots {
  props: Record<string, unknown>;
  slots: Map<string, Child[]>;
}

/** Leaves what a stranger's text gives a component only if that is allowed. `tag` is the name in its marker. */
export function screenPart(
  tag: string,
  { props, slots }: PropsAndSlots,
  allowances: Record<string, Allowance>,
  report: LogMistake = () => {},
): PropsAndSlots {
  const allowance = own(allowances, tag);
  // A directive that names a plain element.
  if (!allowance) return { props: Object.fromEntries(harmlessAttributes(Object.entries(props))), slots };
  const kept = [...slots].filter(([slot]) => {
    const isAllowed = allowsSlot(allowance, slot);
    // A title with markup fills `label`, and is in the prop `title` too.
    if (!isAllowed && slot !== 'label') {
      report(
        `<${allowance.name}> has no slot '${slot}' that a text may fill.`,
        'Leave out the attribute `slot`.',
      );
    }
    return isAllowed;
  });
  return { props: screenProps(tag, props, allowance, report), slots: new Map(kept) };
}

/** Leaves a component the props that it declares by name, and only values that fit them. */
function screenProps(
  tag: string,
  props: Record<string, unknown>,
  allowance: Allowance,
  report: LogMistake,
): Record<string, unknown> {
  const { name, own: ofSite = {} } = allowance;
  const kept = Object.entries(props).filter(([prop, value]) => {
    if (Object.hasOwn(ofSite, prop) && JSON.stringify(ofSite[prop]) === JSON.stringify(value)) return true;
    if (prop.startsWith('client:')) return isScalar(value) || Object.values(value as object).every(isScalar);
    const type = own(allowance.props, prop);
    const problem = value === undefined ? undefined : findProblem(prop, value, type, allowance.sinks);
    if (problem && (type || !impliedProps(tag).includes(prop))) {
      report(`<${name}> does not get the prop \`${prop}\`: ${problem}.`, cureFor(prop, value, allowance));
    }
    return value !== undefined && !problem;
  });
  return Object.fromEntries(kept);
}

function findProblem(
  prop: string,
  value: unknown,
  type: PropType | undefined,
  sinks: Sinks,
): string | undefined {
  if (prop === 'style') return 'a text may not set styles';
  if (!type) return 'it does not declare that name';
  if (!fitsType(value, type, 'refuse')) return `it takes ${describeType(type)}`;
  // The component's author has named this very value.
  if (membersOfType(type).some((member) => member.kind === 'literal' && member.value === value)) {
    return undefined;
  }
  return findDanger(prop, value, sinks, new Set(namesInType(type)));
}

/** What each sink takes, and why it takes no more. */
const RULES: Record<Exclude<Sink, 'spread'>, [isHarmless: (text: string) => boolean, problem: string]> = {
  element: [
    (text) => isHarmlessElement(text) || /^\d*$/.test(text),
    'it chooses an element, and this one is not harmless',
  ],
  url: [isHarmlessUrl, 'it is an address, and this one is not harmless'],
  style: [
    (text) => /^(?:[\p{L}\p{N}\s#%.,/+_-]|\b(?:rgba?|hsla?|oklch|var|calc)\(|\))*$/u.test(text),
    'it goes into CSS, and is more than a colour or a size',
  ],
  html: [(text) => !text.includes('<'), 'it goes into the page as HTML'],
  script: [() => false, 'it goes into the page as code'],
};

/**
 * `name` is the key that the component reads a value by. An array's items, and a record's keys and values, go by the
 * name of what holds them. `declared` has the keys that the type names.
 */
function findDanger(name: string, value: unknown, sinks: Sinks, declared: Set<string>): string | undefined {
  const goesTo = (sink: string): boolean => sinks[sink as Sink]?.includes(name) ?? false;
  const firstIn = (items: [string, unknown][]): string | undefined =>
    items.map(([key, item]) => findDanger(key, item, sinks, declared)).find(Boolean);
  if (typeof value === 'string') {
    return Object.entries(RULES).find(([sink, [isHarmless]]) => goesTo(sink) && !isHarmless(value))?.[1][1];
  }
  if (isScalar(value)) return undefined;
  if (Array.isArray(value)) return firstIn(value.map((item) => [name, item]));
  const entries = Object.entries(value as object);
  const others = entries.map(([key]) => key).filter((key) => !declared.has(key));
  if (others.length > 0 && (goesTo('spread') || goesTo('element'))) {
    return 'its keys would become attributes or code';
  }
  if (others.includes('__proto__') || (declared.has('style') && 'style' in (value as object))) {
    return 'it has a key that a text may not set';
  }
  return firstIn([
    ...others.map((key): [string, unknown] => [name, key]),
    ...entries.map(([key, item]): [string, unknown] => [declared.has(key) ? key : name, item]),
  ]);
}

function cureFor(prop: string, value: unknown, { name, props }: Allowance): string {
  const type = own(props, prop);
  if (prop === 'style' || (type && fitsType(value, type, 'refuse'))) {
    return 'Write a plainer value. If the site trusts the text, say so: `html` on <Markdown>, or `markdown: { trusted }`.';
  }
  const [close] = type ? [] : nearest(prop, Object.keys(props));
  const example = Array.isArray(value)
    ? 'string[]'
    : isScalar(value)
      ? typeof value
      : 'Record<string, string>';
  const cure = `declare it in the component's own props type, or name it: markdown: { props: { ${name}: { ${prop}: '${example}' } } }`;
  return close ? `Did you mean \`${close}\`? If not, ${cure}` : `To allow it, ${cure}`;
}

/** A framework's component gets a named slot as a prop, so it must be one that the component shows as it is. */
function allowsSlot({ slots }: Allowance, slot: string): boolean {
  return slot === 'default' || (slots ? slots.includes(slot) : /^[\w-]+$/.test(slot));
}
