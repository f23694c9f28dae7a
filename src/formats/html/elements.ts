import type { StartTag } from './tags.js';

const words = (list: string): Set<string> => new Set(list.split(' '));

/** Elements that a browser sets apart from the text around them. Each ends a paragraph that was left open. */
export const BLOCKS = words(
  'address article aside blockquote center dd details dialog div dl dt fieldset figcaption figure footer form ' +
    'h1 h2 h3 h4 h5 h6 header hr legend li main menu nav ol p pre section summary ul',
);

/** Elements that have no content and no end tag. */
const VOID = words('area base br col embed hr img input link meta param source track wbr');

/** For elements whose end tag is optional: the ones that each ends, and the ones that it does not look past. */
const SIBLINGS = new Map<string, { ends: Set<string>; within: Set<string> }>([
  ['li', { ends: words('li'), within: words('ul ol menu') }],
  ...['dd', 'dt'].map((name) => [name, { ends: words('dd dt'), within: words('dl') }] as const),
]);

/** Browsers nest no deeper either. It bounds the cost of tags that are never closed. */
const MAX_DEPTH = 512;

/** The elements that are open in a cell, or around the tables, and the `Look` that they add up to. */
export class OpenElements {
  private readonly names: string[] = [];
  private readonly looks: number[] = [];

  constructor(private readonly outerLook: number) {}

  get look(): number {
    return this.looks.at(-1) ?? this.outerLook;
  }

  /** Takes a start tag and its own look, and returns its look with all that it inherits. */
  open({ name, isSelfClosing }: StartTag, ownLook: number): number {
    const { names } = this;
    if (BLOCKS.has(name)) this.close('p');
    const siblings = SIBLINGS.get(name);
    const nearest = siblings && names.findLast((open) => siblings.ends.has(open) || siblings.within.has(open));
    if (nearest && siblings.ends.has(nearest)) this.close(nearest);
    const look = this.look | ownLook;
    if (!VOID.has(name) && !isSelfClosing && names.length < MAX_DEPTH) {
      names.push(name);
      this.looks.push(look);
    }
    return look;
  }

  /** Ends an element and all that are open inside it. Returns the look that it had, if it was open. */
  close(name: string): number | undefined {
    const depth = this.names.lastIndexOf(name);
    if (depth < 0) return undefined;
    const look = this.looks[depth];
    this.names.length = this.looks.length = depth;
    return look;
  }
}
