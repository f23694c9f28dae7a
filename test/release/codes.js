import { join } from 'node:path';
import ts from 'typescript';

const KEBAB_CASE = /^[a-z]+(?:-[a-z]+)+$/;
const isCodeName = (name) => /code$/i.test(name ?? '');

/** Whether a literal ends up in a property, a variable or a parameter whose name ends in `code`. */
function isCode(node, checker) {
  const { parent } = node;
  if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) {
    return isCodeName(checker.getResolvedSignature(parent)?.parameters[parent.arguments?.indexOf(node)]?.name);
  }
  if (ts.isArrayLiteralExpression(parent)) {
    const pattern = ts.findAncestor(parent, ts.isVariableDeclaration)?.name;
    return isCodeName(pattern?.elements?.[parent.elements.indexOf(node)]?.name?.text);
  }
  if (parent.name) return parent.name !== node && isCodeName(parent.name.text);
  return (ts.isExpression(parent) || ts.isTypeNode(parent)) && isCode(parent, checker);
}

function projectAt(root) {
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  return { fileNames: fileNames.filter((name) => !name.endsWith('notice-codes.ts')), options };
}

/** The literals in some source files that are spelt like a code and pass a test. */
function literalsIn(sources, test = () => true) {
  const found = new Set();
  const visit = (node) => {
    if (ts.isStringLiteral(node) && KEBAB_CASE.test(node.text) && test(node)) found.add(node.text);
    ts.forEachChild(node, visit);
  };
  sources.forEach(visit);
  return [...found].sort();
}

/** The codes of notices, findings and errors in the source at `root`. */
export function codesIn(root) {
  const { fileNames, options } = projectAt(root);
  const program = ts.createProgram(fileNames, options);
  const checker = program.getTypeChecker();
  const sources = fileNames.map((name) => program.getSourceFile(name));
  return literalsIn(sources, (node) => isCode(node, checker));
}

/** Those, and every other word that is spelt like one. It needs no types, and so is much quicker. */
export function wordsIn(root) {
  const parse = (name) => ts.createSourceFile(name, ts.sys.readFile(name), ts.ScriptTarget.Latest);
  return literalsIn(projectAt(root).fileNames.map(parse));
}
