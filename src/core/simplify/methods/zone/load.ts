import { COMPILED_BASE64 } from './compiled.ts';
import { simplify } from './kernel.ts';
import { connect, type Host } from './machine.ts';
import { MOST_VERTICES, TABLE_NUMBERS } from './tables.ts';

export interface Kernel {
  xy: Float64Array;
  tables: Int32Array;
  simplify: typeof simplify;
}

const PAGE_BYTES = 1 << 16;
const XY_BYTES = 16 * MOST_VERTICES;
/** What is never touched takes no memory. */
const PAGES = (XY_BYTES + 4 * TABLE_NUMBERS) / PAGE_BYTES;

/** Nothing where WebAssembly is missing or forbidden, as by a page's Content Security Policy. */
export function compiledKernel(allows: Host['allows']): Kernel | undefined {
  try {
    const module = new WebAssembly.Module(Uint8Array.from(atob(COMPILED_BASE64), (byte) => byte.charCodeAt(0)));
    const memory = new WebAssembly.Memory({ initial: PAGES, maximum: PAGES });
    const { exports } = new WebAssembly.Instance(module, { env: { memory }, machine: { allows } });
    return { ...viewsOf(memory.buffer), simplify: exports.simplify as Kernel['simplify'] };
  } catch {
    return undefined;
  }
}

/** There is one for each thread: a later one takes the place of the earlier. */
export function plainKernel(allows: Host['allows']): Kernel {
  const views = viewsOf(new ArrayBuffer(PAGES * PAGE_BYTES));
  connect({ ...views, allows });
  return { ...views, simplify };
}

function viewsOf(memory: ArrayBuffer): Pick<Kernel, 'xy' | 'tables'> {
  return { xy: new Float64Array(memory, 0, 2 * MOST_VERTICES), tables: new Int32Array(memory, XY_BYTES) };
}
