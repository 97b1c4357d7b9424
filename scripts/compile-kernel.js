// Compiles src/core/simplify/methods/zone/ to WebAssembly, and writes the result there as compiled.ts.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import asc from 'assemblyscript/asc';

const FOLDER = 'src/core/simplify/methods/zone';
const FLAGS = '-O3 --runtime stub --enable simd --importMemory --noExportMemory --noAssert --use abort= --outFile out';

export async function compileKernel() {
  let compiled;
  const { error, stderr } = await asc.main(['kernel.ts', ...FLAGS.split(' ')], {
    readFile: sourceOf,
    writeFile: (_, bytes) => {
      compiled = Buffer.from(bytes);
    },
    listFiles: () => [],
  });
  if (error) throw new Error(`${FOLDER} is not AssemblyScript:\n${stderr}`);
  const text = `// Written by scripts/compile-kernel.js.\nexport const COMPILED_BASE64: string = '${compiled.toString('base64')}';\n`;
  writeFileSync(join(FOLDER, 'compiled.ts'), text);
}

/** A file's `.wasm.ts` twin takes its place. AssemblyScript has the number types built in, and adds `.ts` to imports. */
function sourceOf(name) {
  const file = [name.replace(/\.ts$/, '.wasm.ts'), name].map((choice) => join(FOLDER, choice)).find(existsSync);
  if (!file) return null;
  return readFileSync(file, 'utf8')
    .replace(/^import type .*$/gm, '')
    .replaceAll(".ts';", "';");
}
