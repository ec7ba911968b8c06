import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import type { Backend } from '../backend/backend';
import { UsageError } from '../app/usage-error';
import type { Workspace } from '../app/workspace';
import type { Commands } from '../commands/commands';
import type { Sender as CommandSender } from '../commands/context';
import { describeFault, FaultLog } from './fault-log';
import { finishesWithin } from './deadline';
import { Library } from './library';
import { toCommand } from './plugin-commands';
import { publicSender } from './sources';
import type { Plugin, PluginContext, ZoneEvent } from './types';

const SLOW_SETUP_MS = 3_000;
const SETUP_PATIENCE_MS = 30_000;
/** Two ticks. A database that is well answers in a few milliseconds. */
const MAX_BLOCKING_MS = 100;

/** The plugins of a running gateway. */
export class Plugins {
  /** Set once it runs. */
  backend?: Backend;
  private readonly library: Library;
  private readonly faults: FaultLog;
  private readonly zoneListeners = new Set<(event: ZoneEvent) => void>();

  constructor(
    private readonly workspace: Workspace,
    private readonly commands: Commands,
    private readonly log: (text: string) => void,
  ) {
    this.faults = new FaultLog(log);
    this.library = new Library(workspace, log);
  }

  /** Each is a path from the server folder, or a package installed there. */
  async load(modules: readonly string[]): Promise<void> {
    const { registrar, store } = this.workspace;
    if (modules.length > 0) this.outliveStrayErrors();
    for (const name of modules) {
      try {
        const loading = this.setUp(name);
        if (await finishesWithin(SLOW_SETUP_MS, loading)) continue;
        this.log(`Waiting for the plugin ${name} to load.`);
        // To go on without it could leave open what its validator or its presets close.
        if (!(await finishesWithin(SETUP_PATIENCE_MS - SLOW_SETUP_MS, loading)))
          throw new Error(`it did not finish within ${SETUP_PATIENCE_MS / 1000} seconds`);
      } catch (error) {
        const cause = describeFault((error as Error | undefined)?.message ?? error).split('\n')[0];
        throw new UsageError(`The plugin ${name} could not be loaded: ${cause}`);
      }
    }
    await registrar.save();
    if (modules.length > 0) store.onDemand?.limitBlocking(MAX_BLOCKING_MS);
  }

  crossed(sender: CommandSender, zone: string, entered: boolean): void {
    for (const listener of this.zoneListeners) {
      this.faults.guard('A zone listener', () =>
        listener({ player: publicSender(this.workspace.resolver, sender), zone, entered }),
      );
    }
  }

  /** A plugin's own timers, sockets and promises fail where no call of ours can catch it. */
  private outliveStrayErrors(): void {
    for (const event of ['uncaughtException', 'unhandledRejection'])
      process.on(event, (error) =>
        this.faults.report("An error that nothing caught, perhaps a plugin's", error),
      );
  }

  private async setUp(name: string): Promise<void> {
    const { folder } = this.workspace;
    const path = /^[.\\/]|\.[cm]?js$/.test(name)
      ? folder.path(name)
      : createRequire(folder.path('package.json')).resolve(name);
    const loaded = (await import(pathToFileURL(path).href)) as { default?: Plugin & { default?: Plugin } };
    const plugin = loaded.default?.default ?? loaded.default;
    if (typeof plugin?.setup !== 'function')
      throw new Error('its default export needs an "id" and a "setup" function');
    await plugin.setup(this.contextFor(plugin));
  }

  private contextFor(plugin: Plugin): PluginContext {
    // The gateway decides when the store closes.
    const { close, ...permissions } = this.library.facade();
    const services = { owner: plugin.id, resolver: this.workspace.resolver, faults: this.faults };
    return {
      ...permissions.namespace(plugin),
      permissions,
      command: (options) => this.commands.names.add(toCommand(services, options)),
      onZone: (listener) => {
        this.zoneListeners.add(listener);
        return () => void this.zoneListeners.delete(listener);
      },
      runOnServer: (line) =>
        this.backend?.perform({ kind: 'console', line: String(line) }) ??
        Promise.reject(new Error('The server is not running yet.')),
      log: (text) => this.log(`[${plugin.id}] ${text}`),
    };
  }
}
