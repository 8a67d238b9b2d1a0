import { groupBy } from '../shared/maps.ts';
import { membersOfType, UNKNOWN, type Field, type ObjectType, type PropType } from '../shared/prop-types.ts';

// TypeScript's ways to make one type of others.

/** `A & B`, and an interface with what it extends. A later field replaces an earlier one. */
export function intersect(types: PropType[]): PropType {
  if (types.length === 1) return types[0]!;
  // `string & {}` is a string.
  const scalar = types.find(({ kind }) => /^(?:string|number|boolean|literal)$/.test(kind));
  if (scalar) return scalar;
  const objects = types.map(asObject);
  if (
    objects.every(({ fields, rest }) => fields.length === 0 && !rest) &&
    objects.some(({ isOpen }) => isOpen)
  ) {
    return UNKNOWN;
  }
  return {
    kind: 'object',
    fields: [
      ...new Map(objects.flatMap(({ fields }) => fields).map((field) => [field.name, field])).values(),
    ],
    rest: objects.findLast(({ rest }) => rest)?.rest,
    isOpen: objects.some(({ isOpen }) => isOpen),
  };
}

/** A type as one list of fields. Of a union it has those of all members, and requires what they all require. */
export function asObject(type: PropType): ObjectType {
  if (type.kind === 'object') return type;
  if (type.kind !== 'union') return { kind: 'object', fields: [], isOpen: true };
  const objects = membersOfType(type).map(asObject);
  const byName = groupBy(
    objects.flatMap(({ fields }) => fields),
    ({ name }) => name,
  );
  const isOpen = objects.some((object) => object.isOpen);
  const fields = Array.from(byName.values(), (same): Field => {
    // A member that we cannot read may have this field too, with any type.
    const isDoubtful = objects.some(
      (object) => object.isOpen && !object.fields.some((field) => same.includes(field)),
    );
    const written = [...new Set(same.map((field) => field.written))].filter(
      (text) => text && text !== 'never',
    );
    return {
      ...(same.find(({ description }) => description) ?? same[0]!),
      type: {
        kind: 'union',
        members: [...same.map((field) => field.type), ...(isDoubtful ? [UNKNOWN] : [])],
      },
      written: written.join(' | ') || undefined,
      isRequired: same.length === objects.length && same.every(({ isRequired }) => isRequired),
    };
  });
  return { kind: 'object', fields, isOpen, rest: objects.find(({ rest }) => rest)?.rest };
}

export function keysOfType(type: PropType): PropType {
  if (type.kind !== 'object' || type.isOpen || type.rest) return UNKNOWN;
  const members = type.fields.map(({ name }): PropType => ({ kind: 'literal', value: name }));
  // The key `1` may be given as a number.
  const numbers = type.fields.filter(({ name }) => /^\d+$/.test(name));
  return {
    kind: 'union',
    members: [...members, ...numbers.map(({ name }): PropType => ({ kind: 'literal', value: Number(name) }))],
  };
}

/** `T['key']` and `T[number]`. */
export function indexInto(type: PropType, index: PropType): PropType {
  if (type.kind === 'array') return type.item;
  const keys = literalsOf(index);
  if (!keys) return UNKNOWN;
  const { fields } = asObject(type);
  return {
    kind: 'union',
    members: keys.map((key) => fields.find(({ name }) => name === key)?.type ?? UNKNOWN),
  };
}

/** The strings of `'a' | 'b'`, if the type is no more than that. */
function literalsOf(type: PropType): string[] | undefined {
  const members = membersOfType(type);
  const values = members.flatMap((member) => (member.kind === 'literal' ? String(member.value) : []));
  return values.length === members.length ? values : undefined;
}

/** The generic types of TypeScript and of the frameworks that we know by name. */
export function applyUtility(name: string, [first = UNKNOWN, second = UNKNOWN]: PropType[]): PropType {
  const object = asObject(first);
  const keys = literalsOf(second);
  const withFields = (fields: Field[], isOpen = object.isOpen): PropType => ({
    ...object,
    id: undefined,
    fields,
    isOpen,
  });
  switch (name) {
    case 'Array':
    case 'ReadonlyArray':
      return { kind: 'array', item: first };
    case 'Readonly':
    case 'NonNullable':
    case 'PropType':
    case 'PropsWithChildren':
    case 'RenderableProps':
    case 'ParentProps':
    case 'VoidProps':
      return first;
    case 'Partial':
    case 'Required':
      return withFields(object.fields.map((field) => ({ ...field, isRequired: name === 'Required' })));
    case 'Omit':
      return keys ? withFields(object.fields.filter((field) => !keys.includes(field.name))) : UNKNOWN;
    case 'Pick': {
      const pick = (key: string): Field =>
        object.fields.find((field) => field.name === key) ?? { name: key, type: UNKNOWN };
      return keys ? withFields(keys.map(pick), false) : UNKNOWN;
    }
    case 'Record': {
      const fields = literalsOf(first)?.map((key) => ({ name: key, type: second }));
      return fields ? { kind: 'object', fields } : { kind: 'object', fields: [], rest: second };
    }
    // Astro's: these props, and the attributes of the element in `as`.
    case 'Polymorphic':
      return withFields(
        object.fields.map((field) => (field.name === 'as' ? { ...field, isRequired: false } : field)),
        true,
      );
    default:
      return UNKNOWN;
  }
}
