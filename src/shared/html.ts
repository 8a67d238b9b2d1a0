/** The elements that have no end tag. */
export const VOID_ELEMENT =
  /^(?:area|base|basefont|br|col|embed|frame|hr|img|input|keygen|link|meta|param|source|track|wbr)$/;

/** The attributes that are on or off by being there. Astro leaves one out if its value is the empty string. */
export const BOOLEAN_ATTRIBUTE = new RegExp(
  `^(?:${`allowfullscreen async autofocus autoplay checked controls default defer disabled disablepictureinpicture
  disableremoteplayback formnovalidate hidden inert itemscope loop muted nomodule novalidate open playsinline readonly
  required reversed scoped seamless selected`.replace(/\s+/g, '|')})$`,
  'i',
);

const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => ESCAPES[character]!);
}
