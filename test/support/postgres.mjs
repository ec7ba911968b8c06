import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { onCleanUp, tempDir, Transcript } from './processes.mjs';

const DEBIAN_HOME = '/usr/lib/postgresql';
export const PASSWORD = 'hunter2-s3cret';

function findPrograms() {
  const versions = existsSync(DEBIAN_HOME) ? readdirSync(DEBIAN_HOME).sort((a, b) => b - a) : [];
  const usual = [
    ...versions.map((version) => join(DEBIAN_HOME, version, 'bin')),
    ...process.env.PATH.split(delimiter),
  ];
  const { ZONEWARDEN_POSTGRES_BIN: given } = process.env;
  return (given ? [given] : usual).find((folder) => existsSync(join(folder, 'initdb')));
}

/** The folder that has `initdb` and `postgres`, if any has. */
export const POSTGRES_BIN = findPrograms();

/** A `describe` that skips with a notice where there is no PostgreSQL, unless that is forbidden. */
export function describeWithPostgres(name, body) {
  const { describe, test } = globalThis;
  if (POSTGRES_BIN) return describe(name, body);
  if (process.env.ZONEWARDEN_REQUIRE_POSTGRES)
    throw new Error(`"${name}" needs PostgreSQL, which is not installed.`);
  process.stderr.write(`Skipped "${name}": PostgreSQL is not installed.\n`);
  return describe.skip(name, () => test('needs PostgreSQL', body));
}

/** PostgreSQL will not run as root. */
function account() {
  if (process.getuid?.() !== 0) return {};
  const [uid, gid] = ['-u', '-g'].map((flag) => Number(execFileSync('id', [flag, 'nobody'])));
  return { uid, gid };
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** The shell stops the server when its input ends, so the server does not outlive a test run that is killed. */
const SUPERVISOR = 'exec 3<&0; "$@" & pid=$!; (read _ <&3; kill -QUIT $pid) >/dev/null 2>&1 & wait $pid';

/** A data folder to copy. Making one takes a second, so the tests of a run share it. */
function emptyCluster(owner) {
  const kept = join(process.env.ZONEWARDEN_TEST_CACHE ?? tempDir(), 'postgres');
  if (existsSync(kept)) return kept;
  const dir = tempDir();
  if (owner.uid) chownSync(dir, owner.uid, owner.gid);
  writeFileSync(join(dir, 'password'), PASSWORD);
  const flags = '-D data -U warden --pwfile=password -A scram-sha-256 -E UTF8 --locale=C --no-sync'.split(
    ' ',
  );
  execFileSync(join(POSTGRES_BIN, 'initdb'), flags, { ...owner, cwd: dir });
  try {
    renameSync(join(dir, 'data'), kept);
  } catch (error) {
    // Another worker may have been quicker.
    if (!existsSync(kept)) throw error;
  }
  return kept;
}

/** A cluster of its own, on loopback, in a temporary folder. */
export class TestPostgres {
  databases = 0;

  /** `fsync` matters only to timings, since what a killed process has written is kept without it. */
  static async start({ fsync = false } = {}) {
    const cluster = Object.assign(new TestPostgres(), { fsync });
    const dir = tempDir();
    const owner = account();
    if (owner.uid) chownSync(dir, owner.uid, owner.gid);
    Object.assign(cluster, {
      data: join(dir, 'data'),
      options: { ...owner, cwd: dir },
      port: await freePort(),
    });
    execFileSync('cp', ['-a', emptyCluster(owner), cluster.data]);
    onCleanUp(() => cluster.crash());
    await cluster.run();
    return cluster;
  }

  async run() {
    const settings = {
      listen_addresses: '127.0.0.1',
      port: this.port,
      unix_socket_directories: '',
      lc_messages: 'C',
      fsync: this.fsync,
    };
    const flags = Object.entries(settings).flatMap(([name, value]) => ['-c', `${name}=${value}`]);
    const command = [join(POSTGRES_BIN, 'postgres'), '-D', this.data, ...flags];
    // After a kill, it refuses to start until the last of its old processes has noticed.
    for (let attempt = 1; ; attempt++) {
      const child = spawn('sh', ['-c', SUPERVISOR, 'sh', ...command], this.options);
      const log = new Transcript();
      createInterface({ input: child.stderr }).on('line', (line) => log.add(line));
      this.child = child;
      this.exited = once(child, 'exit');
      if (await Promise.race([log.next('ready to accept connections'), this.exited.then(() => false)]))
        return;
      if (attempt === 50) throw new Error(`PostgreSQL did not start:\n${log.lines.join('\n')}`);
      await sleep(100);
    }
  }

  /** Stops it with no checkpoint, so the next start has to recover. */
  async crash() {
    this.child.stdin.destroy();
    await this.exited;
  }

  /** SIGKILL, for the server and for each session of a gateway. */
  async kill() {
    const sessions = await this.sql(
      this.urlOf('postgres'),
      `SELECT pid FROM pg_stat_activity WHERE application_name = 'zonewarden'`,
    );
    process.kill(Number.parseInt(readFileSync(join(this.data, 'postmaster.pid'), 'utf8')), 'SIGKILL');
    for (const { pid } of sessions) {
      try {
        process.kill(pid, 'SIGKILL');
      } catch (error) {
        if (error.code !== 'ESRCH') throw error;
      }
    }
    await this.exited;
  }

  urlOf(database, port = this.port) {
    return `postgres://warden:${PASSWORD}@127.0.0.1:${port}/${database}`;
  }

  async sql(url, text, values) {
    const client = new pg.Client(url);
    client.on('error', () => undefined);
    await client.connect();
    try {
      return (await client.query(text, values)).rows;
    } finally {
      await client.end();
    }
  }

  /** An empty place for tables, as a URL. It is a schema, which costs far less to make than a database. */
  async newStore() {
    const schema = `network${++this.databases}`;
    await this.sql(this.urlOf('postgres'), `CREATE SCHEMA ${schema}`);
    return `${this.urlOf('postgres')}?options=-csearch_path%3D${schema}`;
  }
}

/** A server folder whose settings name a database. */
export function folderOn(url, server, dir = tempDir()) {
  writeFileSync(join(dir, 'zonewarden.yaml'), `storage: ${url}\nserver: ${server}\n`);
  return dir;
}
