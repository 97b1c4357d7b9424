import { defineConfig } from 'vite';

export default defineConfig({
  // Relative, so that the site works from any path.
  base: './',
  worker: { format: 'es' },
  // MapLibre alone is a megabyte.
  build: { outDir: '../out/demo', emptyOutDir: true, chunkSizeWarningLimit: 1500 },
});
