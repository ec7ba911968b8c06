import js from '@eslint/js';
import typescript from 'typescript-eslint';

// The import column of docs/architecture.md.
const MAY_IMPORT = {
  grammar: [],
  'src/permissions': [],
  'src/roles': ['permissions'],
  'src/storage': ['permissions', 'roles'],
  'src/commands': ['grammar', 'permissions'],
  'src/editor': ['commands', 'permissions'],
  'src/importing': ['permissions', 'storage'],
  'src/protocol': [],
  'src/backend': [],
  'src/gateway': ['protocol', 'backend', 'commands', 'permissions'],
};
const nameOf = (folder) => folder.replace('src/', '');
MAY_IMPORT['src/app'] = Object.keys(MAY_IMPORT).map(nameOf);
MAY_IMPORT['src/api'] = Object.keys(MAY_IMPORT).map(nameOf);
const LAYERS = [...Object.keys(MAY_IMPORT).map(nameOf), 'cli'];

// By depth, since `../commands` leaves the layer from one file, and stays inside it from another.
const layerRules = Object.entries(MAY_IMPORT).flatMap(([folder, allowed]) =>
  [1, 2, 3, 4].map((depth) => {
    const barred = LAYERS.filter((layer) => layer !== nameOf(folder) && !allowed.includes(layer));
    const pattern = {
      regex: `^(\\.\\./){${depth},}(src/)?(${barred.join('|')})(/|$)`,
      message: `${folder} may import: ${allowed.join(', ') || 'nothing'}.`,
    };
    const files = [`${folder}${'/*'.repeat(depth)}.{ts,tsx}`];
    return { files, rules: { 'no-restricted-imports': ['error', { patterns: [pattern] }] } };
  }),
);

export default typescript.config(
  { ignores: ['dist', 'run'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: { console: 'readonly', process: 'readonly', Buffer: 'readonly' } },
    rules: { '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }] },
  },
  {
    files: ['src/**/*.{ts,tsx}', 'grammar/**/*.ts'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-misused-promises': 'error',
      '@typescript-eslint/no-require-imports': ['error', { allowAsImport: true }],
    },
  },
  ...layerRules,
);
