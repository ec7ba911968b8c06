import { backendWarnings, gatewayWarnings } from '../../src/cli/setup-warnings';
import { readSettings } from '../../src/cli/workspace';
import { ServerFolder } from '../../src/storage/server-folder';
import { cleanUp, tempDir } from '../support/processes.mjs';
import { writeFiles } from '../support/workbench';

afterEach(cleanUp);

const SAFE =
  'online-mode=false\nserver-ip=127.0.0.1\nserver-port=25566\nenforce-secure-profile=false\nspawn-protection=0\nbroadcast-rcon-to-ops=false\n';
const velocity = { mode: 'velocity', secret: 'ours-hush' };
const paper = (enabled, secret) => ({
  'config/paper-global.yml': `proxies:\n  velocity:\n    enabled: ${enabled}\n    secret: ${secret}\n`,
});
const spigot = (isOn) => ({ 'spigot.yml': `settings:\n  bungeecord: ${isOn}\n` });
const fabric = { 'config/FabricProxy-Lite.toml': 'secret = "ours-hush"\n' };

// The addresses are only text: nothing is opened.
function warnings({ properties = '', files = {}, settings = {}, ...setup }) {
  const folder = new ServerFolder(
    writeFiles(tempDir(), { 'server.properties': SAFE + properties, ...files }),
  );
  const all = { ...readSettings(folder), ...settings };
  const usual = { address: { host: '127.0.0.1', port: 25566 }, forwarding: { mode: 'none' }, hasRcon: false };
  return [...gatewayWarnings(all), ...backendWarnings(folder, all, { ...usual, ...setup })];
}

test.each([
  {},
  { files: { 'server.properties': '', 'spigot.yml': '{ broken' } },
  { properties: 'broadcast-rcon-to-ops=true' },
  { settings: { host: '0.0.0.0' } },
  { settings: { 'online-mode': false } },
  { forwarding: velocity, files: { ...paper(true, 'ours-hush'), ...spigot(false) } },
  { forwarding: { mode: 'bungeecord' }, files: { ...paper(false, "''"), ...spigot(true) } },
  { forwarding: velocity, files: fabric, properties: 'online-mode=true' },
])('%j is sound', (setup) => {
  expect(warnings(setup)).toEqual([]);
});

test.each([
  ['online-mode=false', { properties: 'online-mode=true' }],
  ['server-ip=127.0.0.1', { properties: 'server-ip=' }],
  ['server-ip=127.0.0.1', { properties: 'server-ip=0.0.0.0' }],
  ['enforce-secure-profile=false', { properties: 'enforce-secure-profile=true' }],
  ['within 3 blocks', { properties: 'spawn-protection=3' }],
  ['within 16 blocks', { files: { 'server.properties': SAFE.replace('spawn-protection=0', '') } }],
  ['broadcast-rcon-to-ops=false', { properties: 'broadcast-rcon-to-ops=true', hasRcon: true }],
  ['server-port=1234', { properties: 'server-port=1234' }],
  ['no password', { properties: 'enable-rcon=true' }],
  ['no password', { settings: { rcon: '127.0.0.1:25575' } }],
  ['RCON is off', { properties: 'enable-rcon=false', hasRcon: true }],
  ['the gateway itself', { settings: { port: 25566 } }],
  ['the gateway itself', { settings: { port: 25566, host: '0.0.0.0' } }],
  ['the gateway itself', { settings: { port: 25566, host: 'localhost' } }],
  ['not on loopback', { address: { host: '192.0.2.1', port: 25566 } }],
  ['offline mode on 0.0.0.0', { settings: { host: '0.0.0.0', 'online-mode': false } }],
  ['not https', { settings: { 'session-server': 'http://accounts.invalid' } }],
  ['not an http', { settings: { 'session-server': 'accounts' } }],
  ['settings.bungeecord on', { files: spigot(true) }],
  ['settings.bungeecord off', { files: spigot(false), forwarding: { mode: 'bungeecord' } }],
  ['proxies.velocity.enabled on', { files: paper(true, 'x') }],
  ['proxies.velocity.enabled off', { files: paper(false, 'x'), forwarding: velocity }],
  ['paper.yml', { files: { 'paper.yml': 'settings: {velocity-support: {enabled: true}}' } }],
  ['FabricProxy-Lite on', { files: fabric }],
  ['secret differs', { files: paper(true, 'theirs-hush'), forwarding: velocity }],
])('"%s" is the one warning for %j', (expected, setup) => {
  const found = warnings(setup);
  expect(found).toEqual([expect.stringContaining(expected)]);
  expect(found[0]).not.toContain('hush');
});
