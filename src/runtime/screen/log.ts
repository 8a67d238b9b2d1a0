import { NAME } from '../../shared/names.ts';

export type LogMistake = (message: string, hint?: string) => void;

/** Strangers can write any number of different mistakes. */
const MOST_MESSAGES = 200;
const LONGEST_MESSAGE = 400;

const said = new Set<string>();

/** Logs each message once for as long as the server runs, with the first place that had it. */
export function logOnceAt(place: string): LogMistake {
  const clean = (text: string): string => text.replace(/\p{Cc}+/gu, ' ').slice(0, LONGEST_MESSAGE);
  return (message, hint) => {
    const line = clean(message);
    if (said.has(line) || said.size > MOST_MESSAGES) return;
    said.add(line);
    const text =
      said.size > MOST_MESSAGES
        ? `There were ${MOST_MESSAGES} different mistakes in texts. No more are logged.`
        : `${clean(place)}  ${line}${hint ? `\nHint: ${clean(hint)}` : ''}`;
    console.warn(`[${NAME}] ${text}`);
  };
}
