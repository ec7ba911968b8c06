import { OwnServer } from '../../../src/backend/own-server';
import { Gateway } from '../../../src/gateway/gateway';
import { Authenticator } from '../../../src/protocol/authentication';
import { GameVersion } from '../../../src/protocol/game-version';
import { offlineUuid } from '../../../src/storage/operators';
import { onCleanUp, Transcript } from '../processes.mjs';
import { workbench } from '../workbench';
import { bareBackend, connectClient } from './peers';
import { sessionServer } from './session-server';

/** A gateway in this process, in front of a bare backend. */
export async function rig({ version = '1.12.2', online = false, backend: script = {}, ...options } = {}) {
  const backend = await bareBackend(version, script);
  const accounts = online ? await sessionServer() : undefined;
  const { commands, console, services } = workbench();
  const log = new Transcript();
  const gateway = new Gateway(
    {
      version: GameVersion.named(version),
      authenticator: accounts && new Authenticator(accounts.url),
      ...{ forwarding: { mode: 'none' }, maxPlayers: 10, offlineUuid, ...options },
    },
    {
      ...{ commands, console, log: (text) => log.add(text), admit: async () => ({ isNew: false }) },
      backend: new OwnServer({ host: '127.0.0.1', port: backend.port }, undefined, () => true),
    },
  );
  services.game = gateway.surroundings;
  const { port } = await gateway.listen('127.0.0.1', 0);
  onCleanUp(() => gateway.close());
  const connect = (name, own = accounts?.account(name)) => connectClient(port, version, name, own);
  const join = async (name) => {
    backend.logins.length = 0;
    const client = connect(name);
    await client.next('login');
    return { client, server: await backend.nextLogin() };
  };
  return { gateway, port, backend, accounts, log, connect, join };
}
