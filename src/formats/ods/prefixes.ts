import type { Attributes } from '../workbook/xml.js';

const OPEN_DOCUMENT = /^urn:oasis:names:tc:opendocument:xmlns:(\w+):/;

/** Nearly all programs use the standard's prefixes. This gives the attributes of the others those prefixes too. */
export class Prefixes {
  private readonly usual = new Map<string, string>();
  private isKnown = false;

  /** The first element declares the prefixes. */
  standardize(attributes: Attributes): Attributes {
    if (!this.isKnown) this.learn(attributes);
    if (this.usual.size === 0) return attributes;
    const respell = (name: string): string => name.replace(/^[^:]+(?=:)/, (prefix) => this.usual.get(prefix) ?? prefix);
    return Object.fromEntries(Object.entries(attributes).map(([name, value]) => [respell(name), value]));
  }

  private learn(root: Attributes): void {
    this.isKnown = true;
    for (const [name, address = ''] of Object.entries(root)) {
      const word = OPEN_DOCUMENT.exec(address)?.[1];
      const usual = word === 'datastyle' ? 'number' : word;
      const isUsed = usual !== undefined && ['office', 'table', 'text', 'style', 'number'].includes(usual);
      if (isUsed && name.startsWith('xmlns:') && name !== `xmlns:${usual}`) this.usual.set(name.slice(6), usual);
    }
  }
}
