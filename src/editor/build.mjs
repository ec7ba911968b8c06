// Bundles the page into dist/editor/, so that the package needs neither its libraries nor a network to show it.
import { build } from 'esbuild';

await build({
  entryPoints: ['main.tsx', 'style.css', 'index.html', 'icon.svg'].map((name) => `src/editor/page/${name}`),
  outdir: 'dist/editor',
  loader: { '.html': 'copy', '.svg': 'copy' },
  bundle: true,
  minify: true,
  target: 'es2022',
  banner: {
    js: `/*! Includes, under the MIT License, Preact: Copyright (c) 2015-present Jason Miller;
and dagre and graphlib: Copyright (c) 2012-2014 Chris Pettitt */`,
  },
  logLevel: 'warning',
});
