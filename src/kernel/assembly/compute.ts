// Evaluates the common part of the expression language a vector of rows at a time. Whatever it is not sure of, it
// leaves undecided for its plain twin, values/expression/compile.ts. Its owner is values/expression/fast-evaluator.ts.
export { integerCount, judgeRows, undecidedCount } from './compute/conditions';
export { combine, compareVectors, readNumbers, reshape, writeNumbers } from './compute/decimals';
export { writeTexts } from './compute/texts';
