import { isIdentifierName } from '../shared/identifiers.ts';
import { membersOfType, type PropType } from '../shared/prop-types.ts';
import type { ComponentProps } from './read-props.ts';

/** A tag that builds: the component's own `@example`, or one with its required props. */
export function printExample(tag: string, component: ComponentProps | undefined): string {
  if (component?.example?.includes(`<${tag}`) && !/^(?:import|---)/m.test(component.example)) {
    return component.example.trim();
  }
  const props = (component?.fields ?? [])
    .filter(({ isRequired }) => isRequired)
    .map(({ name, type }) => {
      const value = sampleOf(name, type);
      if (value === 'true') return ` ${name}`;
      return /^"[^\\]*"$/.test(value) ? ` ${name}=${value}` : ` ${name}={${value}}`;
    });
  const hasChildren = Boolean(component?.takesChildren) || component?.slots?.includes('default');
  return `<${tag}${props.join('')}${hasChildren ? `>Text</${tag}>` : ' />'}`;
}

/** The code of a value that fits a type. */
function sampleOf(name: string, type: PropType): string {
  const members = membersOfType(type);
  const member = members.find(({ kind }) => kind !== 'unknown') ?? members[0];
  switch (member?.kind) {
    case 'literal':
      return JSON.stringify(member.value);
    case 'number':
      return '1';
    case 'boolean':
      return 'true';
    case 'code':
      return '() => {}';
    case 'again':
      return '[]';
    case 'array':
      return member.item.kind === 'again' ? '[]' : `[${sampleOf(name, member.item)}]`;
    case 'object': {
      const entries = member.fields
        .filter(({ isRequired }) => isRequired)
        .map(
          (field) =>
            `${isIdentifierName(field.name) ? field.name : JSON.stringify(field.name)}: ${sampleOf(field.name, field.type)}`,
        );
      return entries.length > 0 ? `{ ${entries.join(', ')} }` : '{}';
    }
    default:
      return /(?:href|src|url|link)$/i.test(name) ? '"https://example.com/"' : JSON.stringify(name);
  }
}
