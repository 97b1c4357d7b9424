// `npm start`: tiles the sample, then builds the demo and serves it on loopback.
import { fileURLToPath } from 'node:url';
import { build, preview } from 'vite';
import './sample.js';

if (process.exitCode) process.exit();

const root = fileURLToPath(new URL('../demo', import.meta.url));
await build({ root, logLevel: 'error' });

const server = await preview({ root, preview: { host: '127.0.0.1', open: hasDesktop() } });
console.log(`\nThe demo is at ${server.resolvedUrls.local[0]}\nPress Ctrl+C to stop it.`);

function hasDesktop() {
  const { CI, SSH_CONNECTION, DISPLAY, WAYLAND_DISPLAY } = process.env;
  if (CI || SSH_CONNECTION) return false;
  return process.platform === 'darwin' || process.platform === 'win32' || Boolean(DISPLAY || WAYLAND_DISPLAY);
}
