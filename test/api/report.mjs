// Prints the public API: what the package exports at run time, and its declarations without comments.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const { exports: entries, bin } = require('zonewarden/package.json');
console.log(`entry points: ${Object.keys(entries)}\ncommands: ${Object.keys(bin)}`);
console.log(`values: ${Object.keys(require('zonewarden')).sort()}`);
for (const file of ['index', 'api/validators', 'api/types']) {
  console.log(
    `\n// ${file}\n${readFileSync(`dist/src/${file}.d.ts`, 'utf8')
      .replace(/^ *\/\*\*[^]*?\*\/\n/gm, '')
      .trim()}`,
  );
}
