import { execFileSync, spawnSync } from 'node:child_process';
import { chownSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseAddress } from '../../src/storage/postgres/address';
import { Connection } from '../../src/storage/postgres/connection';
import { describeWithPostgres, PASSWORD, POSTGRES_BIN, TestPostgres } from '../support/postgres.mjs';
import { cleanUp } from '../support/processes.mjs';

const MODES = ['', 'disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full', 'mistyped'];
const QUERY = `SELECT CASE WHEN ssl THEN 'encrypted' ELSE 'plain' END AS link FROM pg_stat_ssl WHERE pid = pg_backend_pid()`;

describeWithPostgres('sslmode means what it means to psql', () => {
  let postgres;
  const file = (name) => join(postgres.data, name);

  function selfSigned(name, host) {
    const flags = '-x509 -nodes -days 2 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1'.split(' ');
    const files = ['-keyout', file(`${name}.key`), '-out', file(`${name}.crt`)];
    execFileSync('openssl', ['req', ...flags, '-subj', `/CN=${host}`, ...files], { stdio: 'ignore' });
    const { uid, gid } = statSync(postgres.data);
    chownSync(file(`${name}.key`), uid, gid);
  }

  async function restart(certificate, connections) {
    await postgres.crash();
    const tls = `ssl=on\nssl_cert_file='${certificate}.crt'\nssl_key_file='${certificate}.key'\n`;
    writeFileSync(file('postgresql.auto.conf'), certificate ? tls : '');
    writeFileSync(file('pg_hba.conf'), `${connections} all all 127.0.0.1/32 trust\n`);
    await postgres.run();
  }

  function byPsql(url) {
    const { status, stdout } = spawnSync(join(POSTGRES_BIN, 'psql'), [url, '-XAtc', QUERY], {
      encoding: 'utf8',
    });
    return status === 0 ? stdout.trim() : 'refused';
  }

  async function byUs(url) {
    try {
      const connection = await Connection.open(DatabaseAddress.parse(url));
      return (await connection.query(QUERY).finally(() => connection.close()))[0].link;
    } catch ({ name, message }) {
      expect([name, message.includes(PASSWORD)]).toEqual(['SaveError', false]);
      return 'refused';
    }
  }

  beforeAll(async () => {
    postgres = await TestPostgres.start();
    selfSigned('own', '127.0.0.1');
    selfSigned('misnamed', 'db.example');
    selfSigned('stranger', 'stranger.example');
  });
  afterAll(cleanUp);

  test.each([
    ['no TLS', undefined, 'host', ['plain', 'refused']],
    ['a certificate of its own', 'own', 'host', ['encrypted', 'plain', 'refused']],
    ["another host's certificate, and TLS only", 'misnamed', 'hostssl', ['encrypted', 'refused']],
    ['a certificate, and plain connections only', 'own', 'hostnossl', ['plain', 'refused']],
  ])('on a server with %s', async (_, certificate, connections, outcomes) => {
    await restart(certificate, connections);
    const [theirs, ours] = [{}, {}];
    for (const mode of MODES) {
      for (const root of ['', certificate ?? 'own', 'stranger', 'absent']) {
        const query = [mode && `sslmode=${mode}`, root && `sslrootcert=${file(`${root}.crt`)}`]
          .filter(Boolean)
          .join('&');
        const url = `${postgres.urlOf('postgres')}?${query}`;
        [theirs[`${mode} ${root}`], ours[`${mode} ${root}`]] = [byPsql(url), await byUs(url)];
      }
    }
    expect(ours).toEqual(theirs);
    expect([...new Set(Object.values(theirs))].sort()).toEqual(outcomes);
  });
});
