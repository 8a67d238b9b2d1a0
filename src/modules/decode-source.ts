import { isUtf8 } from 'node:buffer';

export interface Decoded {
  text: string;
  /** The bytes were not UTF-8, so a bundler that reads the file itself would choke on them. */
  transcoded: boolean;
}

/** Decodes by the byte-order mark and drops it: the lexer silently loses the first export after one. */
export function decodeSource(bytes: Uint8Array): Decoded {
  const encoding = encodingOf(bytes);
  return { text: new TextDecoder(encoding).decode(bytes), transcoded: encoding !== 'utf-8' };
}

function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  return isUtf8(bytes) ? 'utf-8' : 'latin1';
}
