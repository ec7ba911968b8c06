import { LaunchError, splitCommand } from '../../backend/launched/command';
import { Supervisor } from '../../backend/launched/supervisor';
import { ServerFolder } from '../../storage/server-folder';
import type { Settings } from '../../storage/settings';
import type { BackendHooks, BackendPlan } from '../backends/backend-link';
import { advertisedProtocol } from '../backends/backend-version';
import { forwardingOf, planOwnServer } from '../backends/own-server-setup';
import { UsageError } from '../usage-error';
import { eulaObstacle, launchedForwarding } from './launch-checks';
import { differences, placeOf } from './server-properties';
import { changeProperties, readTakeover } from './takeover';

const WAY_ON = 'Give another command with --launch, or undo the set-up with "zonewarden detach".';
const OFFLINE_NOTICE =
  'The server has online-mode=false, which is left as it is, so that players keep their UUIDs. Only the gateway checks accounts, unless it has --offline. Any program on this machine can join it directly, under any name.';

export interface LaunchedServer {
  /** Resolves once the server is ready. */
  plan(): Promise<BackendPlan>;
  stop(): Promise<void>;
}

/** For a folder whose server.properties is ready. Starts nothing yet. */
export function prepareLaunch(
  dir: string,
  given: Settings,
  asked: { mcVersion?: string; op: readonly string[] },
  { log, stop }: BackendHooks,
): LaunchedServer {
  const folder = new ServerFolder(dir);
  const place = placeOf(folder, readTakeover(folder));
  const { address, rcon } = place;
  // Any free port will do, as no server is kept from one run to the next.
  const settings = { ...given, forwarding: launchedForwarding(folder, given), 'session-port': 0, rcon: '' };
  const forwarding = forwardingOf(folder, settings);
  const sessions = forwarding.mode === 'session' ? forwarding.sessions : undefined;
  const javaFlags: string[] = [];

  let firstProtocol: number | undefined;
  const isReady = async (): Promise<boolean> => {
    if (folder.properties.get('enable-status') === 'false') return rcon.takesPassword();
    const protocol = await advertisedProtocol(address);
    if (protocol === undefined) return false;
    if (protocol !== (firstProtocol ??= protocol))
      log(
        'Warning: the server has come back as another version. Restart Zonewarden, so that players can join.',
      );
    return true;
  };
  // The gateway goes on with the address and the password that it started with.
  const keys = ['server-ip', 'server-port', 'enable-rcon', 'rcon.port', 'rcon.password'];
  const relied = Object.fromEntries(keys.map((key) => [key, folder.properties.get(key) ?? '']));
  const beforeRestart = (): Promise<void> =>
    changeProperties(folder, differences(new ServerFolder(dir), relied));
  const supervisor = new Supervisor(
    { ...place, command: splitCommand(settings.launch), javaFlags },
    { log, isReady, beforeRestart, stopped: stop },
  );

  const plan = async (): Promise<BackendPlan> => {
    await sessions?.listen();
    javaFlags.push(...(sessions?.javaFlags ?? []));
    if (forwarding.mode === 'none') log(OFFLINE_NOTICE);
    await supervisor.start().catch((error: unknown) => {
      if (!(error instanceof LaunchError)) throw error;
      throw new LaunchError(`${error.message}\n${eulaObstacle(folder, settings) ?? WAY_ON}`);
    });
    const launched = { address, forwarding, rcon, isUp: () => supervisor.isUp };
    const { version, start } = await planOwnServer(folder, settings, asked, launched).catch(
      (error: unknown) => {
        if (!(error instanceof UsageError)) throw error;
        throw new UsageError(`${error.message}\nTo undo the set-up instead, run "zonewarden detach".`);
      },
    );
    return {
      version,
      start: async (...parts) => ({ ...(await start(...parts)), type: (line) => supervisor.type(line) }),
    };
  };
  return { plan, stop: () => supervisor.stop().finally(() => sessions?.close()) };
}
