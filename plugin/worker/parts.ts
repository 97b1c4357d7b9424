// The worker is one script and some parts, which it loads when it first needs them. In the sources a part is whatever
// `import()` names; scripts/bundle-worker.js makes the files, and turns those imports into calls of `Parts`.
import { DovetileError } from '../../src/core/base/errors.ts';

type Exports = Record<string, unknown>;
type Factory = (exports: Exports, require: (path: string) => Exports) => void;

/** The page's first message. Only it knows where the plugin came from, and where a bundler has put the parts. */
export interface PartUrls {
  partUrls: Record<string, string>;
}

/** Loads with `importScripts`, which needs no CORS and nothing of a Content Security Policy but the part's origin. */
export class Parts {
  urls: PartUrls['partUrls'] = {};
  private readonly factories = new Map<string, Factory>();
  private readonly loaded: Map<string, Exports>;

  /** `main` is what the worker's own script exports to its parts. */
  constructor(main: Exports) {
    this.loaded = new Map([['worker.js', main]]);
  }

  /** A part's script calls this, and does nothing else. */
  define(name: string, factory: Factory): void {
    this.factories.set(name, factory);
  }

  /** Stands for `import()`, but calls back at once. */
  import(path: string): Settled<Exports> {
    return settled(this.require(path));
  }

  private require(path: string): Exports {
    const name = path.replace(/.*\//, '');
    let exports = this.loaded.get(name);
    if (!exports) {
      exports = {};
      this.fetch(name)(exports, (other) => this.require(other));
      this.loaded.set(name, exports);
    }
    return exports;
  }

  private fetch(name: string): Factory {
    // A worker that has an address of its own may have its parts beside it.
    const beside = location.protocol === 'blob:' ? [] : new URL(`parts/${name}`, location.href).href;
    const urls = [...new Set([this.urls[name] ?? [], beside].flat())];
    for (const url of urls) {
      try {
        if (!this.factories.has(name)) importScripts(url);
      } catch {
        // The browser's console has the cause, which a script is not told.
      }
    }
    const factory = this.factories.get(name);
    if (factory) return factory;
    const place = urls.length > 0 ? ` from ${urls.join(' or ')}` : '';
    const remedy =
      'serve the folder dist/maplibre/parts beside the plugin or its worker, and allow its origin in script-src';
    throw new DovetileError('INPUT_UNREADABLE', `cannot load Dovetile's part "${name}"${place}; ${remedy}`);
  }
}

declare function importScripts(url: string): void;

interface Settled<Value> {
  then<Next>(use: (value: Value) => Next): Settled<Next>;
}

function settled<Value>(value: Value): Settled<Value> {
  // biome-ignore lint/suspicious/noThenProperty: it is to be awaited.
  return { then: (use) => settled(use(value)) };
}

/** For code that cannot await, as in `importNow(import('./large.ts'))`. It works only in the built worker. */
export function importNow<Module>(imported: Promise<Module>): Module {
  let module: Module | undefined;
  imported.then((value) => {
    module = value;
  });
  if (!module) throw new Error('a part was not split off by the build');
  return module;
}

/** Acts as a part's function, class or object, and loads the part when it is first used. See scripts/worker-deferred.js. */
export function standIn(load: () => Promise<Exports>, name: string): unknown {
  let known: FunctionConstructor | undefined;
  const real = (): FunctionConstructor => (known ??= importNow(load())[name] as FunctionConstructor);
  // An arrow function could not stand for a class.
  function target(): void {}
  return new Proxy(target, {
    apply: (_, self, args) => Reflect.apply(real(), self, args),
    construct: (_, args) => Reflect.construct(real(), args),
    get: (_, key) => Reflect.get(real(), key),
  });
}
