// Bundles the page into dist/editor/, so that the package needs neither Preact nor a network to show it.
import { build } from 'esbuild';

await build({
  entryPoints: ['main.tsx', 'style.css', 'index.html', 'icon.svg'].map((name) => `src/editor/page/${name}`),
  outdir: 'dist/editor',
  loader: { '.html': 'copy', '.svg': 'copy' },
  bundle: true,
  minify: true,
  target: 'es2022',
  banner: { js: '/*! Includes Preact: MIT License, Copyright (c) 2015-present Jason Miller */' },
  logLevel: 'warning',
});
