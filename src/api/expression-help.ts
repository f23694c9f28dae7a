// What the command's help, manual and completion need to know of expressions.
export { expressionsHelp, finishExpression, LANGUAGE } from '../values/expression/help.js';
