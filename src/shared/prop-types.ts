// What a component says that it takes, as plain data. `props/` reads it from the source.

type Scalar = string | number | boolean | null;

export type PropType =
  /** `unknown` has no type, or one that we cannot read. `code` is a function, which no text can write. */
  | { kind: 'string' | 'number' | 'boolean' | 'unknown' | 'code' }
  | { kind: 'literal'; value: Scalar }
  /** With no members it is `never`. */
  | { kind: 'union'; members: PropType[] }
  | { kind: 'array'; item: PropType; id?: string }
  | ObjectType
  /** The array or object with this `id` that holds it, as in `interface Item { children: Item[] }`. */
  | { kind: 'again'; id: string };

export interface ObjectType {
  kind: 'object';
  fields: Field[];
  /** The type of any other key, as in `Record<string, number>`. */
  rest?: PropType;
  /** It has more fields than these, from a type that we do not read. */
  isOpen?: boolean;
  id?: string;
}

export interface Field {
  name: string;
  type: PropType;
  isRequired?: boolean;
  /** The type and the default value, as they are written. */
  written?: string;
  defaultValue?: string;
  description?: string;
}

/**
 * Where a component puts a value, if that gives the value more power than text has:
 * - `element`: it is the name of a tag;
 * - `url`: it is an address;
 * - `style`: it is a part of some CSS;
 * - `html`: it is not escaped;
 * - `script`: it is code;
 * - `spread`: its keys become attributes.
 */
export type Sink = 'element' | 'url' | 'style' | 'html' | 'script' | 'spread';

/** For each sink, the names of the props and of their keys whose values may get there. */
export type Sinks = Partial<Record<Sink, string[]>>;

export const UNKNOWN: PropType = { kind: 'unknown' };

export function isScalar(value: unknown): value is Scalar {
  return value === null || /^(?:string|number|boolean)$/.test(typeof value);
}

/**
 * Whether data fits a type. Where the type does not say, `doubt` decides: to report a mistake we must be sure that it
 * is one, and to pass on a stranger's value we must be sure that it is none.
 */
export function fitsType(value: unknown, type: PropType, doubt: 'accept' | 'refuse'): boolean {
  const named = new Map<string, PropType>();
  const fits = (item: unknown, wanted: PropType): boolean => {
    if ('id' in wanted && wanted.id && wanted.kind !== 'again') named.set(wanted.id, wanted);
    switch (wanted.kind) {
      case 'unknown':
        return doubt === 'accept' || isScalar(item);
      case 'code':
        return false;
      case 'literal':
        return item === wanted.value;
      case 'union':
        return wanted.members.some((member) => fits(item, member));
      case 'again':
        return fits(item, named.get(wanted.id) ?? UNKNOWN);
      case 'array':
        return Array.isArray(item) && item.every((inner) => fits(inner, wanted.item));
      case 'object':
        if (typeof item !== 'object' || !item || Array.isArray(item)) return false;
        return Object.entries(item).every(([key, inner]) => {
          const ofKey = wanted.fields.find(({ name }) => name === key)?.type ?? wanted.rest;
          return ofKey ? fits(inner, ofKey) : doubt === 'accept';
        });
      default:
        return typeof item === wanted.kind;
    }
  };
  return fits(value, type);
}

/** The members of a union at any depth, or else the type itself. */
export function membersOfType(type: PropType): PropType[] {
  return type.kind === 'union' ? type.members.flatMap(membersOfType) : [type];
}

/** A type in a few words, for a message. */
export function describeType(type: PropType): string {
  const words = membersOfType(type).map((member) => {
    if (member.kind === 'literal') {
      return typeof member.value === 'string' ? `'${member.value}'` : String(member.value);
    }
    if (member.kind === 'unknown') return 'a string, a number or a boolean';
    if (member.kind === 'code') return 'a function';
    return /^(?:array|object|again)$/.test(member.kind)
      ? `an ${member.kind === 'array' ? 'array' : 'object'}`
      : `a ${member.kind}`;
  });
  const distinct = [...new Set(words)];
  return (
    distinct.slice(0, 8).join(' or ') + (distinct.length > 8 ? ` or ${distinct.length - 8} more` : '') ||
    'nothing'
  );
}

/** The names of a type's keys, at any depth. */
export function namesInType(type: PropType): string[] {
  return membersOfType(type).flatMap((member) => {
    if (member.kind === 'array') return namesInType(member.item);
    if (member.kind !== 'object') return [];
    return [
      ...member.fields.flatMap((field) => [field.name, ...namesInType(field.type)]),
      ...namesInType(member.rest ?? UNKNOWN),
    ];
  });
}
