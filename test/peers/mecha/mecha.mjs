import { execFileSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

const VERSION = '0.101.0';
const VENV = resolve(`node_modules/.cache/mecha-${VERSION}`);
const PYTHON = join(VENV, process.platform === 'win32' ? 'Scripts/python.exe' : 'bin/python');
const INSTALLED = join(VENV, 'installed');

if (!existsSync(INSTALLED)) {
  execFileSync(process.env.PYTHON ?? 'python3', ['-m', 'venv', VENV], { stdio: 'inherit' });
  execFileSync(PYTHON, ['-m', 'pip', 'install', '--quiet', `mecha==${VERSION}`], { stdio: 'inherit' });
  writeFileSync(INSTALLED, '');
}

function ask(args, input) {
  const script = resolve('test/peers/mecha/judge.py');
  return JSON.parse(execFileSync(PYTHON, [script, ...args], { input, maxBuffer: 2 ** 28 }));
}

/** The versions that mecha has a tree for, and the folder of those trees. */
export const { versions, folder } = ask(['versions']);

/** For lines by version: `{ error }`, or `{ commands }` with the path of each command through the tree. */
export const parse = (linesByVersion) => ask([], JSON.stringify(linesByVersion));
