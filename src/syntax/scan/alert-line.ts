import type { Props } from '../tag-node.ts';

/** `[!type]`, with Obsidian's `|metadata` and its fold mark. `[!type](…)` is a link. */
const ALERT = /^\[!([^\]\s|]+)(?:\|([^\]]*))?\](?!\()([+-]?)[ \t]*/;

interface AlertLine {
  /** In lower case: `note`. */
  type: string;
  /** As it would show: `[!NOTE]`. */
  written: string;
  props: Props;
  /** Where the title is, from the start of the text. */
  label: { start: number; end: number };
}

/** Reads the first line of a quote, such as `[!NOTE] A title`. */
export function readAlertLine(text: string): AlertLine | undefined {
  const [marker, name = '', meta, fold] = ALERT.exec(text) ?? [];
  if (!marker) return undefined;
  const props: Props = new Map();
  if (meta) props.set('meta', meta);
  if (fold) props.set('collapsible', true);
  if (fold === '+') props.set('open', true);
  const end = Math.max(marker.length, text.replace(/(?:(?<![ \t])[ \t]+|\\)$/, '').length);
  return { type: name.toLowerCase(), written: `[!${name}]`, props, label: { start: marker.length, end } };
}
