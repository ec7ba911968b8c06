import { findLeftover } from '../backend/launched/leftover';
import { LOOPBACK } from '../backend/launched/ports';
import { ADDRESS_BANS_FILE, PLAYER_BANS_FILE, readList, WHITELIST_FILE } from '../storage/access-lists';
import { readAccounts } from '../storage/accounts';
import { DataError, formatProblem } from '../storage/problems';
import type { ServerFolder } from '../storage/server-folder';
import { type Settings, SETTINGS_FILE } from '../storage/settings';
import { SaveError } from '../storage/store';
import { advertisedProtocol, findVersions } from './backends/backend-version';
import { planEmbeddedWorld } from './backends/embedded-setup';
import {
  type BackendAccess,
  backendAccess,
  forwardingOf,
  javaFlagsNotice,
} from './backends/own-server-setup';
import { backendWarnings, gatewayWarnings, isWildcard, sessionObstacle } from './backends/setup-warnings';
import { uuidKindFor, uuidMismatch } from './backends/uuid-check';
import { hasRunningGateway } from './folder-lock';
import { frontProxyOf } from './front-proxy-setup';
import { launchedForwarding, launchObstacles } from './launch/launch-checks';
import { placeOf } from './launch/server-properties';
import { PROPERTIES_FILE, readTakeover } from './launch/takeover';
import { UsageError } from './usage-error';
import { openWorkspace } from './workspace';

const LAUNCH_EXAMPLE = 'zonewarden start --launch "java -Xmx4G -jar server.jar nogui"';

/** Looks a folder over, and asks only the addresses that its settings name. */
export class Checkup {
  /** Each with its fix. */
  problems: string[] = [];
  /** What was found to work, and what was not looked at. */
  readonly notes: string[] = [];

  constructor(
    private readonly folder: ServerFolder,
    private readonly settings: Settings,
    private readonly mcVersion: string | undefined,
  ) {}

  async run(): Promise<void> {
    const { folder, settings } = this;
    this.problems.push(...gatewayWarnings(settings));
    await this.attempt(async () => (await openWorkspace(folder.root, undefined, 'read')).store.close());
    await this.attempt(() => frontProxyOf(folder, settings, () => undefined));
    await this.attempt(() => this.checkPlayers());
    const isRunning = await hasRunningGateway(folder);
    if (isRunning) await this.checkGateway();
    else this.notes.push('The gateway is not running.');
    await this.attempt(() => {
      if (settings.launch) return this.checkLaunch(isRunning);
      return settings.backend ? this.checkBackend() : this.checkEmbedded();
    });
  }

  /** What would stop a start is one more problem. */
  private async attempt(check: () => unknown): Promise<void> {
    try {
      await check();
    } catch (error) {
      if (error instanceof DataError) this.problems.push(...error.problems.map(formatProblem));
      else if (error instanceof UsageError || error instanceof SaveError) this.problems.push(error.message);
      else throw error;
    }
    // Two checks can read the same broken file.
    this.problems = [...new Set(this.problems)];
  }

  private checkPlayers(): void {
    const { folder, settings } = this;
    for (const file of [PLAYER_BANS_FILE, ADDRESS_BANS_FILE, WHITELIST_FILE]) readList(folder, file);
    readAccounts(folder);
    if (!settings.launch && !settings.backend) return;
    const forwarding = settings.launch ? launchedForwarding(folder, settings) : settings.forwarding;
    const mismatch = uuidMismatch(folder, uuidKindFor(settings, forwarding));
    if (mismatch) this.problems.push(mismatch.text);
  }

  private async checkGateway(): Promise<void> {
    const { host, port } = this.settings;
    const address = { host: isWildcard(host) ? LOOPBACK : host, port };
    if (this.settings.proxy !== 'none')
      this.notes.push('The gateway is running. It answers only its proxy, so it was not asked.');
    else if (port === 0)
      this.notes.push('The gateway is running, on a port that it picked. Give it with --port.');
    else if ((await advertisedProtocol(address)) !== undefined)
      this.notes.push(`The gateway answers on ${address.host}:${port}.`);
    else
      this.problems.push(
        `The gateway is running, but does not answer on ${address.host}:${port}. If it was started with --host or --port, give the same here. If ${SETTINGS_FILE} was changed, restart it.`,
      );
  }

  private checkEmbedded(): void {
    const { folder, settings, mcVersion } = this;
    if (readTakeover(folder))
      throw new UsageError(
        `The server was set up for a launch, but ${SETTINGS_FILE} has no command. Run ${LAUNCH_EXAMPLE}, or "zonewarden detach".`,
      );
    if (folder.properties.size > 0)
      throw new UsageError(
        `This is a server's folder, but ${SETTINGS_FILE} names no server to guard. Run ${LAUNCH_EXAMPLE}. If you start the gateway with --backend, give the same here.`,
      );
    planEmbeddedWorld(folder, settings, { mcVersion, op: [] });
  }

  private async checkBackend(): Promise<void> {
    const access = backendAccess(this.folder, this.settings);
    const { forwarding } = access;
    if (forwarding.mode === 'session') this.notes.push(javaFlagsNotice(forwarding.sessions));
    this.problems.push(...backendWarnings(this.folder, this.settings, { ...access, hasRcon: !!access.rcon }));
    await this.checkServer(access, 'Start it, or correct its address.');
  }

  private async checkLaunch(isRunning: boolean): Promise<void> {
    const { folder } = this;
    this.problems.push(...launchObstacles(folder, this.settings, this.mcVersion));
    const takeover = readTakeover(folder);
    if (!takeover) return void this.notes.push(`The next start asks to change ${PROPERTIES_FILE}.`);
    const settings = { ...this.settings, forwarding: launchedForwarding(folder, this.settings), rcon: '' };
    const place = placeOf(folder, takeover);
    const access = { ...place, forwarding: forwardingOf(folder, settings) };
    // The next start sets these right, so they matter only to a server that runs.
    const setAtStart = { 'server-ip': LOOPBACK, 'server-port': String(place.address.port) };
    const properties = new Map([...folder.properties, ...(isRunning ? [] : Object.entries(setAtStart))]);
    this.problems.push(...backendWarnings(folder, settings, { ...access, hasRcon: true }, properties));
    if (isRunning) return this.checkServer(access, "It may be starting: see the gateway's console.");
    const leftover = await findLeftover(place);
    place.rcon.close();
    if (leftover)
      this.problems.push(
        `The server is running without its gateway (process group ${leftover.group.id}), so no one can join. "zonewarden start" saves it and starts it again, and "zonewarden detach" stops it.`,
      );
  }

  private async checkServer({ address, rcon, forwarding }: BackendAccess, fix: string): Promise<void> {
    const where = `${address.host}:${address.port}`;
    if (this.folder.properties.get('enable-status') === 'false') {
      this.notes.push('The server has enable-status=false, so it was not asked for its version.');
    } else if ((await advertisedProtocol(address)) === undefined) {
      return void this.problems.push(`The server does not answer on ${where}. ${fix}`);
    } else {
      const { version, own } = await findVersions(address, this.mcVersion);
      this.notes.push(`The server answers on ${where}, for Minecraft ${version.name}.`);
      const obstacle = forwarding.mode === 'session' && sessionObstacle(this.settings, own);
      if (obstacle && !this.problems.includes(obstacle)) this.problems.push(obstacle);
    }
    if (!rcon)
      return void this.problems.push(
        `RCON is not set up, so spawns, zone effects and disarming do not work. Set enable-rcon=true and rcon.password in ${PROPERTIES_FILE}.`,
      );
    await rcon.run().then(
      () => this.notes.push('RCON takes the password.'),
      (error: Error) =>
        this.problems.push(
          `${error.message} Check enable-rcon, rcon.port and rcon.password in ${PROPERTIES_FILE}, and restart the server.`,
        ),
    );
    rcon.close();
  }
}
