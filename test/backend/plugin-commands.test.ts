import { zipSync } from 'fflate';
import { PluginFolder } from '../../src/backend/plugin-commands';
import { cleanUp, tempDir, zonewarden } from '../support/processes.mjs';
import { STORE, writeFiles } from '../support/workbench';

afterEach(cleanUp);

const jar = (text, name = 'plugin.yml') =>
  zipSync({ 'a/Main.class': Buffer.from('x'), [name]: Buffer.from(text) });
const MODES = 'name: Modes\ncommands:\n  GameMode:\n    aliases: [gmc, GMS]\n  msg:\n    aliases: m\n  no:\n';

function folderWith(files) {
  const [dir, warnings] = [writeFiles(tempDir(), files), []];
  return { dir, warnings, folder: new PluginFolder(dir, (text) => warnings.push(text)) };
}

test("jars and commands.yml give the plugins' names for their commands", () => {
  const { folder, warnings } = folderWith({
    'plugins/a.jar': jar(MODES),
    'plugins/b.jar': jar('name: New\ncommands: {hub: {aliases: [lobby]}}', 'paper-plugin.yml'),
    'plugins/old/c.jar': jar('name: Unloaded'),
    'commands.yml': Buffer.from('\ufeffaliases:\r\n  Up:\r\n  - op $1\r\n  v: version $1-\r\n', 'utf16le'),
  });
  expect(folder.read()).toEqual({
    commands: [['gamemode', 'gmc', 'gms'], ['msg', 'm'], ['no'], ['hub', 'lobby']],
    aliases: new Map([
      ['up', ['op $1']],
      ['v', ['version $1-']],
    ]),
    plugins: ['modes', 'new'],
  });
  expect(warnings).toEqual([]);
});

test('a broken file is named once and keeps what it last said, and a new jar is found', () => {
  const { dir, folder, warnings } = folderWith({
    'plugins/a.jar': jar(MODES),
    'commands.yml': 'aliases: {up: [op]}',
  });
  folder.read();
  writeFiles(dir, {
    'plugins/a.jar': 'half a download',
    'plugins/b.jar': jar('commands: {hub: }'),
    'commands.yml': 'aliases: {\n',
  });
  folder.read();
  const { commands, aliases } = folder.read();
  expect(commands.map(([name]) => name)).toEqual(['gamemode', 'msg', 'no', 'hub']);
  expect([...aliases.keys()]).toEqual(['up']);
  expect(warnings.map((text) => text.split(' ')[0])).toEqual(['plugins/a.jar', 'commands.yml']);
});

test('check knows the aliases, and answers for a command without its arguments', async () => {
  const { dir } = folderWith({
    'plugins/a.jar': jar(MODES),
    [`${STORE}/groups/_GUESTS_.txt`]: 'fe.internal.group=true\ncommand.msg=false\ncommand.kick=true\n',
  });
  const input = ['m Sam hi', 'kick'].map((command) => JSON.stringify({ player: 'Tam', command })).join('\n');
  const { stdout } = await zonewarden(['check', '--batch', '--dir', dir], { input });
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).allowed),
  ).toEqual([false, true]);
});
