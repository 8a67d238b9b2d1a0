const SCHEMES = /^(?:https?|mailto|tel|sms|ircs?|xmpp):$/;
const PICTURE = /^data:image\/(?:png|gif|jpeg|webp|avif)[;,]/i;
/** A browser acts on these, whatever follows. Before any other scheme, words such as "Note: see below" are harmless. */
const ACTED_ON = /^(?:javascript|vbscript|data|blob|file|filesystem):$/;

/** Whether a stranger may give this as an address. It is parsed as a browser would, which skips tabs and the like. */
export function isHarmlessUrl(text: string): boolean {
  const base = 'https://site.invalid/';
  if (!URL.canParse(text, base)) return true;
  const { protocol, href } = new URL(text, base);
  return (
    SCHEMES.test(protocol) || PICTURE.test(href) || (/^[\w+.-]+: /.test(text) && !ACTED_ON.test(protocol))
  );
}
