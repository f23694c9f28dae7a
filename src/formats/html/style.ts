import type { StartTag } from './tags.js';

/** Bits for how an element is shown, which the elements inside it inherit. */
export const Look = {
  /** It takes no room, so that a cell or row is not in its table at all. */
  Removed: 1,
  /** It may take room, but cannot be seen. Whatever is `Removed` is this too. */
  Hidden: 2,
  Struck: 4,
  KeepsSpaces: 8,
  Raised: 16,
  Lowered: 32,
} as const;

const REMOVED = Look.Removed | Look.Hidden;

const LOOK_OF_ELEMENT = new Map<string, number>([
  ['del', Look.Struck],
  ['s', Look.Struck],
  ['strike', Look.Struck],
  ['sup', Look.Raised],
  ['sub', Look.Lowered],
]);

/** The last value that a list of CSS declarations gives each property, in lower case. */
function declarations(style: string): Map<string, string> {
  const pairs = style.toLowerCase().replaceAll('!important', '').split(';');
  return new Map(pairs.map((pair) => pair.split(':', 2)).map(([name, value = '']) => [name.trim(), value.trim()]));
}

function lookOfStyle(style: Map<string, string>): number {
  const has = (property: string, values: RegExp): boolean => values.test(style.get(property) ?? '');
  let look = 0;
  if (has('display', /^none$/) || has('visibility', /^collapse$/)) look |= REMOVED;
  if (has('visibility', /^hidden$/) || has('opacity', /^0(?:\.0*)?$/)) look |= Look.Hidden;
  if (has('text-decoration', /line-through/) || has('text-decoration-line', /line-through/)) look |= Look.Struck;
  if (has('white-space', /^(?:pre(?!-line)|break-spaces)/)) look |= Look.KeepsSpaces;
  if (has('vertical-align', /^super$/)) look |= Look.Raised;
  if (has('vertical-align', /^sub$/)) look |= Look.Lowered;
  return look;
}

/** A class or an id, alone or after an element's name. */
const SIMPLE_SELECTOR = /^([a-z][a-z\d]*)?([.#][\w-]+)$/i;
const MAX_RULES = 100_000;

/**
 * Tells how elements look, by their names, their attributes and the simplest rules of the page's style sheets. The
 * cascade is not worked out: a class or id that any rule may show is never taken for hidden.
 */
export class Styles {
  private readonly looks = new Map<string, number>();
  private readonly mayBeShown = new Set<string>();

  addSheet(css: string): void {
    /** The text before each brace that is open: at-rules, and last the selectors. */
    const preludes: string[] = [];
    const code = css.replace(/\/\*.*?(?:\*\/|$)|<!--|-->/gs, '');
    for (const [, text, brace] of code.matchAll(/([^{}]*)([{}]|$)/g)) {
      if (brace === '{') preludes.push(text.slice(text.lastIndexOf(';') + 1).trim());
      else this.addRule(preludes.pop() ?? '', declarations(text), preludes.length > 0);
    }
  }

  lookOf({ name, attributes }: StartTag): number {
    const own = LOOK_OF_ELEMENT.get(name) ?? (name === 'dialog' && !attributes.has('open') ? REMOVED : 0);
    if (attributes.size === 0) return own;
    let look = own | (attributes.has('hidden') ? REMOVED : 0) | this.lookOfRules(name, attributes);
    const style = attributes.get('style');
    if (style === undefined) return look;
    const inline = declarations(style);
    if (inline.has('display')) look &= ~REMOVED;
    return look | lookOfStyle(inline);
  }

  private addRule(selectors: string, style: Map<string, string>, isConditional: boolean): void {
    const look = lookOfStyle(style) & ~Look.KeepsSpaces;
    const shows = !(look & Look.Hidden) && ['display', 'visibility', 'opacity'].some((name) => style.has(name));
    for (const selector of this.looks.size + this.mayBeShown.size < MAX_RULES ? selectors.split(',') : []) {
      if (shows) for (const [key] of selector.matchAll(/[.#][\w-]+/g)) this.mayBeShown.add(key);
      const [, element = '', key] = SIMPLE_SELECTOR.exec(selector.trim()) ?? [];
      const name = element.toLowerCase() + key;
      if (key && look && !isConditional) this.looks.set(name, look | (this.looks.get(name) ?? 0));
    }
  }

  private lookOfRules(element: string, attributes: StartTag['attributes']): number {
    if (this.looks.size === 0) return 0;
    const classes = (attributes.get('class') ?? '').split(/\s+/).map((name) => `.${name}`);
    const keys = [...classes, `#${attributes.get('id') ?? ''}`];
    const look = keys.reduce((all, key) => all | (this.looks.get(key) ?? 0) | (this.looks.get(element + key) ?? 0), 0);
    return keys.some((key) => this.mayBeShown.has(key)) ? look & ~REMOVED : look;
  }
}
