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

/** The codes of notices, findings and errors in the source at `root`, and every other word that is spelt like one. */
export function codesIn(root) {
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  const program = ts.createProgram(fileNames, options);
  const checker = program.getTypeChecker();
  const [codes, words] = [new Set(), new Set()];
  const visit = (node) => {
    if (ts.isStringLiteral(node) && KEBAB_CASE.test(node.text)) {
      words.add(node.text);
      if (isCode(node, checker)) codes.add(node.text);
    }
    ts.forEachChild(node, visit);
  };
  for (const name of fileNames) if (!name.endsWith('notice-codes.ts')) visit(program.getSourceFile(name));
  return { codes: [...codes].sort(), words: [...words].sort() };
}
