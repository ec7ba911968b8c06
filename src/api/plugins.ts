import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import type { Backend } from '../backend/backend';
import { UsageError } from '../cli/exit';
import type { Workspace } from '../cli/workspace';
import type { Commands } from '../commands/commands';
import type { Sender as CommandSender } from '../commands/context';
import type { AddedCommand } from '../commands/added-commands';
import { CommandError } from '../commands/reply';
import { checkName } from '../permissions/node-ids';
import { Library } from './library';
import { nodeOf } from './namespaces';
import { publicSender } from './sources';
import type { CommandOptions, Plugin, PluginContext, ZoneEvent } from './types';

/** The plugins of a running gateway. */
export class Plugins {
  /** Set once it runs. */
  backend?: Backend;
  private readonly library: Library;
  private readonly zoneListeners = new Set<(event: ZoneEvent) => void>();

  constructor(
    private readonly workspace: Workspace,
    private readonly commands: Commands,
    private readonly log: (text: string) => void,
  ) {
    this.library = new Library(workspace, log);
  }

  /** Each is a path from the server folder, or a package installed there. */
  async load(modules: readonly string[]): Promise<void> {
    const { folder, registrar } = this.workspace;
    for (const name of modules) {
      try {
        const path = /^[.\\/]|\.[cm]?js$/.test(name)
          ? folder.path(name)
          : createRequire(folder.path('package.json')).resolve(name);
        const loaded = (await import(pathToFileURL(path).href)) as {
          default?: Plugin & { default?: Plugin };
        };
        const plugin = loaded.default?.default ?? loaded.default;
        if (typeof plugin?.setup !== 'function')
          throw new Error('its default export needs an "id" and a "setup" function');
        await plugin.setup(this.contextFor(plugin));
      } catch (error) {
        throw new UsageError(
          `The plugin ${name} could not be loaded: ${String((error as Error)?.message ?? error).split('\n')[0]}`,
        );
      }
    }
    await registrar.save();
  }

  crossed(sender: CommandSender, zone: string, entered: boolean): void {
    for (const listener of this.zoneListeners) {
      this.library.guarded('A zone listener', () =>
        listener({ player: publicSender(this.workspace.resolver, sender), zone, entered }),
      );
    }
  }

  private contextFor(plugin: Plugin): PluginContext {
    // The gateway decides when the store closes.
    const { close, ...permissions } = this.library.facade();
    return {
      ...permissions.namespace(plugin),
      permissions,
      command: (options) => this.commands.add(this.toCommand(plugin.id, options)),
      onZone: (listener) => {
        this.zoneListeners.add(listener);
        return () => void this.zoneListeners.delete(listener);
      },
      runOnServer: (line) =>
        this.backend?.perform({ kind: 'console', line }) ??
        Promise.reject(new Error('The server is not running yet.')),
      log: (text) => this.log(`[${plugin.id}] ${text}`),
    };
  }

  private toCommand(
    owner: string,
    { name, requires, argument, subcommands = [], run }: CommandOptions,
  ): AddedCommand {
    checkName(name, "A command's name");
    if (!run && subcommands.length === 0)
      throw new Error(`The command ${name} needs a "run" function or subcommands.`);
    const { resolver } = this.workspace;
    const suggest = (sender: CommandSender): readonly string[] =>
      argument?.suggest?.(publicSender(resolver, sender)) ?? [];
    const start = async (sender: CommandSender, words: string[]): Promise<void> => {
      try {
        await run?.(publicSender(resolver, sender), words);
      } catch (error) {
        throw (error as Error)?.name === 'ConsoleError' ? new CommandError((error as Error).message) : error;
      }
    };
    return {
      name,
      needs: requires === undefined ? undefined : nodeOf(owner, requires),
      argument: argument && { name: argument.name, optional: argument.optional ?? false, suggest },
      subcommands: subcommands.map((subcommand) => this.toCommand(owner, subcommand)),
      run: run && start,
    };
  }
}
