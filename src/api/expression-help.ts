// What the command's help, manual and completion need to know of expressions.
import { AGGREGATES } from '../steps/group/aggregates.js';
import { type HelpSection, ROW_LANGUAGE } from '../values/expression/help.js';

export { finishExpression } from '../values/expression/help.js';

export const LANGUAGE: readonly HelpSection[] = [
  ...ROW_LANGUAGE,
  ['Aggregates', Object.values(AGGREGATES).map(({ usage, summary }) => [usage, summary])],
];
