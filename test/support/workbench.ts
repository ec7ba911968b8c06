import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { openFiles } from '../../src/app/workspace';
import { Commands } from '../../src/commands/commands';
import { plainText } from '../../src/commands/reply';
import { onCleanUp, tempDir } from './processes.mjs';

export const STORE = 'world/FEData/permissions';
export const SHARED_DATA = resolve('../shared/data');

/** For tests on the data that is kept beside the project. */
export function describeWithSharedData(name, body) {
  if (existsSync(SHARED_DATA)) return describe(name, body);
  process.stderr.write(`Skipped "${name}": ${SHARED_DATA} is absent.\n`);
  return describe.skip(name, () => test('needs the shared data', body));
}

export function writeFiles(dir, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, path)), { recursive: true });
    writeFileSync(join(dir, path), content);
  }
  return dir;
}

/** Every file under a folder, by relative path. */
export function readFiles(dir, encoding = 'latin1') {
  if (!existsSync(dir)) return {};
  const entries = readdirSync(dir, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  const paths = entries.map((entry) => join(entry.parentPath, entry.name));
  return Object.fromEntries(
    paths.map((path) => [relative(dir, path), readFileSync(path, encoding ?? undefined)]),
  );
}

/** A server folder whose store has these files. */
export function storeWith(files = {}) {
  const dir = tempDir();
  writeFiles(join(dir, STORE), files);
  return dir;
}

/** A server folder with some modules on. */
export function folderWithModules(modules, dir = tempDir()) {
  return writeFiles(dir, { 'zonewarden.yaml': `modules: [${modules}]\n` });
}

/** A folder opened in this process, with a console. */
export function workbench(dir = tempDir(), registry = undefined) {
  const workspace = openFiles(dir, registry);
  onCleanUp(() => workspace.store.close());
  const commands = new Commands(workspace.services);
  const console = { tell() {} };
  const attempt = async (line, sender = console) => {
    const { ok, lines } = await commands.run(sender, line);
    return { ok, text: lines.map(plainText).join('\n') };
  };
  return {
    ...{ dir, ...workspace, workspace, commands, console, attempt },
    /** Runs commands that must succeed, and gives the last one's answer. */
    async run(...lines) {
      let answer;
      for (const line of lines) {
        answer = await attempt(line);
        if (!answer.ok) throw new Error(`${line}: ${answer.text}`);
      }
      return answer.text;
    },
    /** A sender who stands somewhere, without a game. */
    player(name, { opLevel = 0, at = [0, 64, 0] } = {}) {
      const [x, y, z] = at;
      const uuid = workspace.store.model.subjects.player({ name })?.uuid;
      const pose = { world: 'minecraft:overworld', x, y, z, yaw: 0, pitch: 0 };
      return { tell() {}, player: { name, actor: { uuid, name, opLevel }, pose, heights: [-64, 319] } };
    },
    has(name, node, at, opLevel = 0) {
      const place = at && { world: 'minecraft:overworld', x: at[0], y: at[1], z: at[2] };
      return workspace.resolver.at({ name, opLevel }, place).has(node);
    },
    files: () => readFiles(join(dir, STORE)),
    write: (files) => writeFiles(join(dir, STORE), files),
  };
}
