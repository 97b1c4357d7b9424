// A reader of the manual, who types its commands into a shell in a folder of sample files.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { BIN } from '../node/cli/run.js';
import { codeBlocksOf } from './pages.js';
import { sampleFiles } from './samples.js';

/** `exec` lets a signal reach the command. */
const NPX = 'npx() { shift; exec "$NODE" "$DOVETILE" "$@"; }';

export const commandsOf = (markdown) =>
  codeBlocksOf(markdown)
    .filter(({ language }) => language === 'sh')
    .flatMap(({ code }) => code.split(/(?<!\\)\n/))
    .filter(Boolean);

export class Reader {
  root = mkdtempSync(join(tmpdir(), 'dovetile-manual-'));
  #shell = { cwd: this.root, env: { ...process.env, NODE: process.execPath, DOVETILE: BIN } };

  constructor() {
    for (const [name, content] of Object.entries(sampleFiles())) writeFileSync(this.path(name), content);
    mkdirSync(this.path('node_modules'));
    symlinkSync(resolve('.'), this.path('node_modules/dovetile'), 'junction');
  }

  path = (name) => join(this.root, name);

  /** Resolves to what each command printed, and rejects at the first that fails. */
  async follow(commands) {
    const printed = [];
    for (const command of commands) printed.push(await this.#type(command));
    return printed;
  }

  close() {
    rmSync(this.root, { recursive: true, force: true });
  }

  async #type(command) {
    if (command.startsWith('npm install ')) return this.#install(command.split(' ').slice(2));
    if (command.startsWith('npx http-server ')) return this.#requireSite(command.split(' ')[2]);
    if (command.startsWith('npx dovetile serve ')) return this.#serve(command);
    if (!/^(npx dovetile|mkdir|cp) /.test(command)) throw new Error(`The test cannot run: ${command}`);
    const { stdout, stderr } = await promisify(execFile)('sh', ['-c', `${NPX}\n${command}`], this.#shell);
    return stdout + stderr;
  }

  /** Links the packages that the project has, so that no network is needed. */
  #install(names) {
    for (const name of names.map((name) => `node_modules/${name}`)) {
      if (!existsSync(name)) throw new Error(`The test needs ${name} as a dev dependency`);
      if (!existsSync(this.path(name))) symlinkSync(resolve(name), this.path(name), 'junction');
    }
    return '';
  }

  /** The tests show the folder with their own static server. */
  #requireSite(folder) {
    if (!existsSync(this.path(`${folder}/index.html`))) throw new Error(`There is no page in ${folder}`);
    return '';
  }

  /** Resolves to the first TileJSON of the server, which takes a free port and is then stopped. */
  async #serve(command) {
    const server = spawn('sh', ['-c', `${NPX}\n${command} --port 0`], this.#shell);
    const closed = once(server, 'close');
    let [printed, errors] = ['', ''];
    server.stderr.on('data', (chunk) => (errors += chunk));
    try {
      for await (const chunk of server.stdout.iterator({ destroyOnReturn: false })) {
        printed += chunk;
        const [url] = /http:\S+\.json/.exec(printed) ?? [];
        if (url) return await (await fetch(url)).text();
      }
      throw new Error(`${command} has ended: ${errors}`);
    } finally {
      server.stdout.resume();
      server.kill();
      await closed;
    }
  }
}
