import { rootOf } from '../shared/identifiers.ts';
import { isOneSlip, nearest } from '../shared/nearest.ts';
import type { Problem } from '../shared/problem.ts';
import { hasLookup } from '../shared/prop-lookups.ts';
import { describeType, fitsType, membersOfType, type Field } from '../shared/prop-types.ts';
import type { ComponentProps } from './read-props.ts';

/** What one tag gives its component. */
interface GivenProps {
  /** The component's name, for messages. */
  name: string;
  /** A value that cannot be known is a look-up. */
  props: Record<string, unknown>;
  hasSpread?: boolean;
  slots: string[];
  /** We gave these props and slots ourselves, so it is no mistake of the author's if the component lacks them. */
  ours: string[];
}

/** These are for Astro or for the framework, and so is any with a colon. */
const NO_PROP = /^(?:slot|key|ref|children)$|:/;

/** A component that takes other props too may well mean these, however close they are to one of its own. */
const HTML_ATTRIBUTE =
  /^(?:(?:data|aria)-.*|on.*|action|alt|cite|class|className|cols|color|content|controls|dir|fill|form|height|hidden|href|icon|id|is|label|lang|list|loop|low|max|media|min|name|open|part|path|poster|rel|role|rows|scope|size|sizes|span|src|srcset|start|step|style|target|title|type|value|width|wrap)$/;

/** The mistakes that are sure, however much of the component's type could not be read. */
export function checkProps(given: GivenProps, component: ComponentProps): Problem[] {
  const { name, props, slots, ours } = given;
  const mistakes: Problem[] = [];
  // Vue takes `my-size` for `mySize`, and a framework's component gets a slot as a prop.
  const fieldOf = (prop: string): Field | undefined =>
    component.fields.find(
      (field) => field.name === prop || (component.takesKebabCase && field.name === camelCase(prop)),
    );
  const covered = new Set([
    ...Object.keys(props).map((prop) => fieldOf(prop)?.name),
    ...slots.map(camelCase),
  ]);
  const left = component.fields.map((field) => field.name).filter((prop) => !covered.has(prop));

  for (const [prop, value] of Object.entries(props)) {
    const field = fieldOf(prop);
    if (field) mistakes.push(...checkValue(name, field, value));
    if (field || NO_PROP.test(prop) || ours.includes(prop)) continue;
    const meant = findMeant(prop, left, component.isOpen);
    if (component.isOpen && !meant) continue;
    covered.add(meant);
    mistakes.push({
      message: `<${name}> has no prop \`${prop}\`.`,
      hint: meant
        ? `Did you mean \`${meant}\`?`
        : listOf(
            'props',
            component.fields.map((other) => other.name),
          ),
    });
  }
  for (const field of given.hasSpread ? [] : component.fields) {
    if (!field.isRequired || covered.has(field.name) || NO_PROP.test(field.name)) continue;
    mistakes.push({
      message: `<${name}> needs the prop \`${field.name}\`.`,
      hint: `Its type is ${field.written ?? describeType(field.type)}.`,
    });
  }
  return [...mistakes, ...checkSlots(given, component)];
}

function findMeant(prop: string, declared: string[], isOpen: boolean): string | undefined {
  if (isOpen && HTML_ATTRIBUTE.test(prop)) return undefined;
  const slip = declared.find((other) => other.toLowerCase() === prop.toLowerCase() || isOneSlip(prop, other));
  return isOpen ? slip : (slip ?? nearest(prop, declared)[0]);
}

function checkValue(name: string, { name: prop, type }: Field, value: unknown): Problem[] {
  if (value === null || value === undefined || hasLookup(value) || fitsType(value, type, 'accept')) return [];
  const literals = membersOfType(type).flatMap((member) =>
    member.kind === 'literal' && typeof member.value === 'string' ? member.value : [],
  );
  const hints = [
    ...(typeof value === 'string' ? nearest(value, literals) : []).map(
      (close) => `Did you mean ${prop}="${close}"?`,
    ),
    ...(typeof value === 'string' && fitsType(parseScalar(value), type, 'accept')
      ? [`Did you mean ${prop}={${value}}?`]
      : []),
    ...(typeof value === 'number' && fitsType(String(value), type, 'accept')
      ? [`Did you mean ${prop}="${value}"?`]
      : []),
  ];
  const [wanted, found] = [describeType(type), JSON.stringify(value).slice(0, 40)];
  const isOfKind =
    typeof value === 'object' && wanted.includes(Array.isArray(value) ? 'an array' : 'an object');
  return [
    {
      message: isOfKind
        ? `Something in \`${prop}\` of <${name}> does not fit its type.`
        : `\`${prop}\` of <${name}> takes ${wanted}, but is given ${found}.`,
      hint: hints[0] ?? `See what it takes: npx astro-mdx-auto-import list --props --name ${rootOf(name)}`,
    },
  ];
}

/** `"5"` gives 5, and `"false"` gives false. */
function parseScalar(text: string): unknown {
  return /^(?:true|false|-?(?:0|[1-9]\d*)(?:\.\d+)?)$/.test(text) ? JSON.parse(text) : text;
}

function checkSlots({ name, slots, ours }: GivenProps, component: ComponentProps): Problem[] {
  const known = component.slots;
  if (!known) return [];
  return slots
    .filter((slot) => slot !== 'default' && !known.includes(slot) && !ours.includes(slot))
    .map((slot) => {
      const [close] = nearest(slot, known);
      return {
        message: `<${name}> has no slot \`${slot}\`.`,
        hint: close ? `Did you mean \`${close}\`?` : listOf('slots', known),
      };
    });
}

function listOf(kind: string, names: string[]): string {
  return names.length > 0 ? `Its ${kind} are ${names.join(', ')}.` : `It takes no ${kind}.`;
}

function camelCase(name: string): string {
  return name.replace(/[-_]([a-z])/g, (_, letter: string) => letter.toUpperCase());
}
