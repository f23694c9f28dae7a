import { join } from 'node:path';
import ts from 'typescript';

const { TypeFlags, SymbolFlags } = ts;

/**
 * The library's declarations as a flat list: a path such as `parse(1).trim` or `Table.rows<0>`, with the alternatives
 * of its type. The names of types that are not exported do not appear, since they are free to change.
 */
export function typesOf(root) {
  const path = join(root, 'dist/lib/index.d.cts');
  const settings = { strict: true, module: 'nodenext', target: 'esnext', types: ['node'] };
  const program = ts.createProgram([path], ts.convertCompilerOptionsFromJson(settings, '.').options);
  const checker = program.getTypeChecker();
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path)));
  const resolve = (symbol) => (symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
  const declared = (symbol) =>
    symbol.flags & SymbolFlags.Type ? checker.getDeclaredTypeOfSymbol(symbol) : checker.getTypeOfSymbol(symbol);
  const names = new Map(exported.map((symbol) => [declared(resolve(symbol)), symbol.name]));
  const isOurs = (symbol) => symbol?.declarations?.some((node) => !/node_modules/.test(node.getSourceFile().fileName));
  const found = {};

  function visit(type, at, parents) {
    found[at] ??= [];
    const add = (kind) => found[at].includes(kind) || found[at].push(kind);
    const into = (inner, step) => visit(inner, at + step, [...parents, type]);
    if (type.isUnionOrIntersection()) return type.types.map((member) => into(member, ''));
    if (type.flags & TypeFlags.Instantiable) return add('generic');
    if (!(type.flags & TypeFlags.Object)) return add(checker.typeToString(type));
    const name = names.get(type.target ?? type) ?? (isOurs(type.symbol) ? undefined : type.symbol?.name);
    if (name !== undefined && name !== '__type' && parents.length > 0) {
      const [first] = type.target ? checker.getTypeArguments(type) : [];
      if (first && name !== 'Uint8Array') into(first, '<>');
      return add(name);
    }
    add('object');
    if (parents.includes(type)) return;
    for (const property of type.getProperties().filter(isOurs)) {
      into(checker.getTypeOfSymbol(property), `.${property.name}`);
    }
    for (const signature of type.getCallSignatures()) {
      for (const [index, parameter] of signature.parameters.entries()) {
        into(checker.getTypeOfSymbol(parameter), `(${index})`);
      }
      into(signature.getReturnType(), '()');
    }
  }

  for (const symbol of exported) visit(declared(resolve(symbol)), symbol.name, []);
  return found;
}
