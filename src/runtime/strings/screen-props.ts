import { componentKey, neededComponent } from '../page/needs.ts';
import type { Part } from '../page/parse-html.ts';
import { own, type ComponentTable } from '../page/render-parts.ts';
import { MOST_ISLAND_SLOTS } from './text-components.ts';
import { resolveLookups, type DocumentData } from '../../shared/prop-lookups.ts';
import { logOnce } from './log.ts';
import { isScriptUrl } from './screen-urls.ts';

/** Astro's own directives have a colon, and a component may spread any other name into a tag. */
const PLAIN_NAME = /^[\p{L}_][\p{L}\p{N}_-]*$/u;
const MARKUP_OR_SCRIPT =
  /^(?:on.+|__proto__|constructor|prototype|(?:dangerouslySet)?(?:inner|outer)HTML|v-html|srcdoc|x-(?:on|html|init|data|bind|effect).*)$/i;
/** The props by which a component lets its user choose an element, and the elements that are not to be chosen. */
const CHOOSES_ELEMENT = /^(?:as|is|tag|tagName|element|component)$/i;
const UNSAFE_ELEMENT =
  /^(?:script|style|iframe|frame|object|embed|base|meta|link|form|svg|math|textarea|plaintext|xmp|noscript)$|[^\w-]/i;
/** These hold prose, which may well start with "JavaScript:". */
const PROSE = /^(?:alt|caption|code|description|heading|label|name|summary|text|title)$/;

interface Context {
  table: ComponentTable;
  document: DocumentData;
  isTrusted: boolean;
}

/** Leaves a component only the props that are data. An island that was not declared ahead loses its directive. */
export function screenPart(part: Part, { table, document, isTrusted }: Context): void {
  if (part.isElement) return;
  const needed = neededComponent(part);
  const { name, directive } = needed;
  const isDeclared = own(table.components, componentKey(needed)) !== undefined;
  if (directive && !isDeclared) {
    logOnce(
      `${name} is not an island with ${directive} here, so it shows without its script.`,
      `Declare it ahead: markdown: { islands: { ${name.replace(/^\w+:/, '')}: '${directive}' } }. It can have up to ${MOST_ISLAND_SLOTS} slots.`,
    );
  }

  const isData = ([key, value]: [string, unknown]): boolean => {
    const isSafe =
      PLAIN_NAME.test(key) &&
      !MARKUP_OR_SCRIPT.test(key) &&
      !(
        CHOOSES_ELEMENT.test(key) &&
        (typeof value === 'string' ? UNSAFE_ELEMENT.test(value) : typeof value === 'object')
      ) &&
      (isTrusted ||
        PROSE.test(key) ||
        ![value].flat(Infinity).some((item) => typeof item === 'string' && isScriptUrl(item)));
    if (!isSafe && !/^(?:client|server):/.test(key)) {
      logOnce(`The prop ${key} of ${name} could become markup or script, so it is left out.`);
    }
    return isSafe;
  };
  const screen = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(screen);
    if (typeof value !== 'object' || value === null) return value;
    return Object.fromEntries(
      Object.entries(value)
        .filter(isData)
        .map(([key, item]) => [key, screen(item)]),
    );
  };
  // What a look-up gives is the text's own words, such as a heading, so it is screened too.
  const props = Object.fromEntries(
    Object.entries(part.props).map(([key, value]) => [key, resolveLookups(value, document)]),
  );
  const island = directive && isDeclared ? { [directive]: screen(props[directive]) } : {};
  part.props = { ...(screen(props) as Part['props']), ...island };
}
