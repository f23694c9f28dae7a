import { printable } from '../../base/text.js';

/** Text for an attribute or an element of XML or HTML. XML has no way to write some characters, so they are spelt out. */
export function escapeMarkup(text: string): string {
  return printable(text)
    .replace(/[\ufffe\uffff]|\p{Surrogate}/gu, (character) => `\\u${character.charCodeAt(0).toString(16)}`)
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
