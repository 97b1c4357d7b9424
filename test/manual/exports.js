// What the package exports, as the compiler sees it.
import { resolve } from 'node:path';
import { ModifierFlags } from 'typescript/ast';
import { API, SymbolFlags } from 'typescript/sync';

const ENTRY_POINTS = {
  dovetile: 'src/index.ts',
  'dovetile/node': 'src/node.ts',
  'dovetile/maplibre': 'plugin/index.ts',
  'dovetile/react': 'plugin/react/index.ts',
};

/** By entry point: `{ name, members }` for each export. A union of strings has those as its members. */
export function readExports() {
  const api = new API({ cwd: process.cwd() });
  try {
    const config = resolve('tsconfig.check.json');
    const { program, checker } = api.createSnapshot({ openProjects: [config] }).getConfiguredProject(config);
    const exportsOf = (file) =>
      checker
        .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(resolve(file))))
        .map((symbol) => ({ name: symbol.name, members: membersOf(symbol, checker) }));
    return Object.entries(ENTRY_POINTS).map(([entry, file]) => ({ entry, exported: exportsOf(file) }));
  } finally {
    api.close();
  }
}

function membersOf(exported, checker) {
  const symbol = exported.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
  if (!(symbol.flags & SymbolFlags.Type)) return undefined;
  const type = checker.getDeclaredTypeOfSymbol(symbol);
  const variants = type.isUnionType() ? type.getTypes() : [type];
  if (variants.every((variant) => variant.isStringLiteralType())) return variants.map(({ value }) => value);
  const properties = variants.flatMap((variant) => checker.getPropertiesOfType(variant));
  return [...new Set(properties.filter(isOursAndPublic).map(({ name }) => name))];
}

function isOursAndPublic({ name, declarations: [declaration] }) {
  if (name.includes('#') || /node_modules|^bundled:/.test(declaration.path)) return false;
  return !(declaration.resolve().modifierFlags & ModifierFlags.Private);
}
