// A server to launch: `node launched-server.mjs VERSION`. It has the game's habits of starting and stopping, and
// does not listen while its folder has a file called "hold".
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { createInterface } from 'node:readline';
import { setTimeout } from 'node:timers';
import { setTimeout as sleep } from 'node:timers/promises';
import minecraftData from 'minecraft-data';
import Client from 'minecraft-protocol/src/client.js';
import { startRconServer } from '../scripted/rcon-server.mjs';
import { verifyLogin } from './online-login.mjs';

const version = process.argv[2];
const data = minecraftData(version);
const sessionHost = /.*-Dminecraft\.api\.session\.host=(\S+)/.exec(process.env.JAVA_TOOL_OPTIONS ?? '')?.[1];
const lines = readFileSync('server.properties', 'utf8').match(/^[^#\n].*/gm);
const properties = Object.fromEntries(lines.map((line) => line.split('=')));
const header = ['#Minecraft server properties', '#Mon Dec 21 03:00:00 UTC 2026'];
writeFileSync('server.properties', [...header, ...lines.sort(), ''].join('\n'));

function save(how) {
  writeFileSync('saved', how, { flag: 'a' });
  process.exit(0);
}

function run(line, by) {
  if (line === 'stop' || line === 'minecraft:stop') save(`${by} `);
  if (line !== 'crash') return `Ran ${line} by ${by}`;
  mkdirSync('crash-reports', { recursive: true });
  writeFileSync(`crash-reports/${process.pid}.txt`, '');
  process.exit(0);
}

async function logIn(link, username) {
  const isOnline = properties['online-mode'] === 'true';
  const offline = { uuid: '00000000-0000-3000-8000-000000000000' };
  const profile = isOnline ? (await verifyLogin(link, username, sessionHost)).profile : offline;
  if (!profile) return link.write('disconnect', { reason: '"Failed to verify username!"' });
  console.log(`Admitted ${username} as ${profile.uuid}`);
  link.write('success', { uuid: profile.uuid, username });
}

function greet(socket) {
  const link = new Client(true, version, undefined, true).on('error', () => undefined);
  link.setSocket(socket);
  const response = JSON.stringify({ version: { name: version, protocol: data.version.version } });
  link.once('set_protocol', ({ nextState }) => (link.state = nextState === 1 ? 'status' : 'login'));
  link.once('ping_start', () => link.write('server_info', { response }));
  link.once('login_start', ({ username }) => logIn(link, username));
}

setTimeout(() => process.exit(1), 120_000);
process.on('SIGTERM', () => save('SIGTERM '));
process.stdout.on('error', () => undefined);
createInterface({ input: process.stdin }).on('line', (line) => console.log(run(line, 'input')));
console.error(
  `\x1b[33mLoading, with ${Object.keys(process.env).filter((name) => /SECRET$/.test(name) && /^ZONEW/.test(name)).length} secrets\x1b[0m`,
);
while (existsSync('hold')) await sleep(20);
await startRconServer({
  ...{ port: Number(properties['rcon.port']), password: properties['rcon.password'] },
  ...{ run: (line) => run(line, 'RCON'), refuse: console.log },
});
createServer(greet).listen(Number(properties['server-port']), properties['server-ip']);
