import { readdirSync, readFileSync } from 'node:fs';
import ts from 'typescript';
import { afterEach, expect, test } from 'vitest';
import { option, optionTaking, speakAsLibrary, spellKeys, together } from '../../src/base/mention.js';
import { DIFF_OPTIONS } from '../../src/engine/options/diff.js';
import { OPTIONS } from '../../src/engine/options/table.js';
import { VALIDATION_OPTIONS } from '../../src/validate/options.js';

afterEach(() => speakAsLibrary(false));

test.each([
  [() => option('onError', 'skip'), '--on-error skip', "onError: 'skip'"],
  [() => option('table', 2), '--table 2', 'table: 1'],
  [() => option('delimiter', '\t'), '--delimiter tab', "delimiter: '\\t'"],
  [() => option('newline', '\r\n'), '--newline CRLF', "newline: '\\r\\n'"],
  [() => option('types', [['a b', 'number']]), "--type 'a b=number'", "types: { 'a b': 'number' }"],
  [() => option('nulls', ['NA', "it's"]), `--null NA --null "it's"`, `nulls: ['NA', "it's"]`],
  [() => option('fields', { min: 3, max: 5 }), '--fields 3-5', 'fields: { min: 3, max: 5 }'],
  [() => option('widths', [3, 5]), '--widths 3,5', 'widths: [3, 5]'],
  [() => option('header', 'infer'), '--infer-header', "header: 'infer'"],
  [() => optionTaking('onReject', 'FILE'), '--rejects FILE', 'onReject'],
  [
    () => together(option('trim', true), false, option('quote', false)),
    '--trim --no-quote',
    'trim: true, quote: false',
  ],
])('an option is spelt for each host, case %#', (mention, flag, property) => {
  expect(mention()).toBe(flag);
  speakAsLibrary();
  expect(spellKeys(mention())).toBe(property);
});

test('the key of each option gives one of its flags', () => {
  for (const [key, { flags }] of Object.entries({ ...OPTIONS, ...DIFF_OPTIONS, ...VALIDATION_OPTIONS })) {
    const words = flags.flatMap(({ syntax }) => syntax.split(' '));
    if (!words.includes(option(key, false))) expect(words).toContain(option(key));
  }
});

test("the user's text is never taken for a key", () => {
  const text = '--strict 👍🏿table';
  expect(spellKeys(text, () => 'changed')).toBe(text);
});

/** These make text for the command alone, or for a style sheet. */
const MAY_NAME_FLAGS =
  /^(?:base\/mention|node\/claims|reports\/styles|sniff\/reports\/flags|values\/expression\/help)\.ts/;
const MENTIONS = ['option', 'optionTaking', 'byHost'];
const calleeOf = (node) => (ts.isCallExpression(node) ? node.expression.getText() : '');

test('src names no flag in a message, and no option before the host is known', () => {
  const faults = [];
  const folder = new URL('../../src/', import.meta.url);
  for (const file of readdirSync(folder, { recursive: true }).map((name) => name.replaceAll('\\', '/'))) {
    if (!file.endsWith('.ts') || file.startsWith('kernel/') || MAY_NAME_FLAGS.test(file)) continue;
    const visit = (node, isInFunction) => {
      const callee = calleeOf(node);
      if (MENTIONS.includes(callee) && !isInFunction) faults.push(`${file}: ${node.getText()} runs too early`);
      if (callee === 'byHost') return visit(node.arguments[1], isInFunction);
      // The option table declares the flags.
      if (ts.isVariableDeclaration(node) && node.type?.getText().startsWith('OptionGroup')) return;
      const isText = ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node);
      if (isText && /(?<![\w<!-])--(?:[a-z]|$)/.test(node.text) && !/^(?:--$|.*: z(?:std|ip) -)/.test(node.text))
        faults.push(`${file}: ${node.getText()}`);
      ts.forEachChild(node, (child) => void visit(child, isInFunction || ts.isFunctionLike(node)));
    };
    visit(ts.createSourceFile(file, readFileSync(new URL(file, folder), 'utf8'), ts.ScriptTarget.Latest, true), false);
  }
  expect(faults).toEqual([]);
});
