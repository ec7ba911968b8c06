import type { Commands } from '../commands/commands';
import type { Sender } from '../commands/context';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ConsoleError } from '../backend/backend';
import { RefusalLog } from '../commands/refusals';
import { failure, warning } from '../commands/reply';
import { completeBackendCommand } from '../gateway/commands/console-completion';
import type { LoginOptions } from '../gateway/login/login-handler';
import { judgeAddressBan } from '../gateway/commands/address-ban';
import { Gateway } from '../gateway/gateway';
import type { Player } from '../gateway/player';
import type { CommandTable } from '../permissions/commands/command-table';
import { KEYS } from '../permissions/nodes/nodes';
import { recordJoin } from '../permissions/subjects/join';
import { recordSeen } from '../permissions/subjects/seen';
import type { Profile } from '../protocol/login/authentication';
import { forwardsAddress } from '../protocol/login/login';
import { offlineUuid } from '../storage/operators';
import { formatProblem } from '../storage/problems';
import { ROLE_KEYS } from '../permissions/subjects/roles';
import { SaveError } from '../storage/store';
import { AccessControl } from './access-control';
import type { BackendLink } from './backends/backend-link';
import type { Workspace } from './workspace';

/** A gateway joined to its store, its backend and its console. */
export class Server {
  readonly gateway: Gateway;
  private readonly access: AccessControl;

  constructor(
    private readonly workspace: Workspace,
    private readonly commands: Commands,
    plugins: { crossed(sender: Sender, zone: string, entered: boolean): void },
    private readonly link: BackendLink,
    options: Omit<LoginOptions, 'forwarding' | 'offlineUuid'>,
    private readonly console: Sender & { log(text: string): void },
    readonly interrupt: () => void,
  ) {
    const { backend, forwarding } = link;
    this.access = new AccessControl(workspace, forwarding.mode === 'none', (text) =>
      this.tellOperators(text),
    );
    const services = {
      commands: this.commands,
      backend,
      console,
      log: console.log,
      forwardsAddresses: forwardsAddress(forwarding),
      checkLists: (profile: Profile, address: string) => this.access.check(profile, address),
      load: async ({ uuid, name }: Profile, left: Promise<unknown>) => {
        const release = await workspace.store.onDemand?.hold([{ uuid, name }]);
        void left.then(release);
      },
      admit: (profile: Profile) => this.admit(profile),
      bypassesLimit: (profile: Profile) =>
        workspace.operators.find(profile)?.bypassesPlayerLimit === true ||
        workspace.resolver
          .at({ ...profile, opLevel: workspace.operators.levelOf(profile) })
          .text(ROLE_KEYS.bypassPlayerLimit) === 'true',
      crossed: (player: Player, zone: string, entered: boolean) =>
        plugins.crossed(player.sender, zone, entered),
      welcome: (player: Player) => this.mentionBrokenFiles(player),
    };
    this.gateway = new Gateway({ ...options, forwarding, offlineUuid }, services);
    workspace.services.game = this.gateway.context;
    workspace.services.refusals = new RefusalLog();
    workspace.store.listen({ notice: (text) => this.tellOperators(text) });
    workspace.onChange((changes) => this.gateway.rulesChanged(changes));
    workspace.operators.onChange = () => {
      for (const { profile } of this.gateway.context.players()) link.setOpLevel?.(profile);
      workspace.changed();
    };
  }

  /** What is not one of our commands goes to the backend's own console. */
  async run(typed: string): Promise<void> {
    const line = this.commands.names.withoutSlash(typed);
    if (line === '') return;
    if (line.toLowerCase() === 'stop') return this.interrupt();
    const isTaken = this.backendCommands().isTaken(line.split(/\s/, 1)[0]?.toLowerCase() ?? '');
    if (this.commands.names.owns(line)) {
      for (const text of (await this.commands.run(this.console, line)).lines)
        this.console.tell(text.map((span) => this.commands.names.reachable(span)));
      return this.gateway.context.debug.update();
    }
    for (const text of isTaken ? [] : this.commands.hintFor(this.console, line)) this.console.tell(text);
    const ban = judgeAddressBan(line, this.gateway.context);
    if (ban && !ban.line) return this.console.tell(failure`${ban.problem}`);
    if (this.link.type) return this.link.type(ban?.line ?? line);
    try {
      const answer = await this.link.backend.perform({ kind: 'console', line: ban?.line ?? line });
      if (answer) this.console.log(answer.replace(/§./g, ''));
    } catch (error) {
      if (!(error instanceof ConsoleError)) throw error;
      this.console.tell(failure`${error.message}`);
    }
  }

  complete(typed: string): string[] {
    const slash = typed.startsWith('/') ? '/' : '';
    const line = typed.slice(slash.length);
    const words = line.split(' ');
    const table = this.backendCommands();
    const own = this.commands.complete(this.console, line).suggestions.map(({ text }) => text);
    if (words.length > 1 && this.commands.names.owns(words[0] ?? '')) return own;
    const { backend } = this.link;
    const theirs = completeBackendCommand(words, {
      table,
      syntax: backend.syntax ?? 'brigadier',
      pluginNames: backend.pluginCommands?.().commands.flat() ?? [],
      players: this.gateway.context.players().map(({ name }) => name),
    });
    return words.length > 1 ? theirs : [...new Set([...own, ...theirs])].sort().map((word) => slash + word);
  }

  /** As the server's plugins are now. Modules give way to them. */
  private backendCommands(): CommandTable {
    const table = this.workspace.resolver.registry.commands.withPlugins(this.link.backend.pluginCommands?.());
    this.commands.names.giveWay((name) => table.isTaken(name));
    return table;
  }

  /** Puts out whoever a new ban is about. Returns a way to stop. */
  followBans(): () => void {
    return this.access.follow(() => this.gateway.context.players());
  }

  tellOperators(text: string): void {
    const operators = this.gateway.context.players().filter((player) => player.at().has('fe.perm.reload'));
    for (const listener of [this.console, ...operators]) listener.tell(warning`${{ text, color: 'yellow' }}`);
  }

  private mentionBrokenFiles(player: Player): void {
    if (!player.at().has('fe.perm.reload')) return;
    player.tell(
      ...this.workspace.store
        .errors()
        .slice(0, 10)
        .map((problem) => failure`${formatProblem(problem)}`),
    );
  }

  private async admit(profile: Profile): Promise<{ isNew: boolean }> {
    const { store, folder, resolver } = this.workspace;
    const { uuid, name } = profile;
    const hasPlayed = [uuid, offlineUuid(name)].some((id) =>
      folder.playerData.some((data) => existsSync(join(data, `${id}.dat`))),
    );
    await this.link.prepareFor?.(profile);
    try {
      const { result: isUnknown, notices } = await store.transact((draft) => {
        const isFirst = recordJoin(draft, uuid, name);
        if (resolver.registry.get(KEYS.playerSeen)) recordSeen(draft, profile);
        return isFirst;
      });
      for (const notice of notices) this.tellOperators(notice);
      return { isNew: isUnknown && !hasPlayed };
    } catch (error) {
      if (!(error instanceof SaveError)) throw error;
      // Their rules are in memory all the same, so a full disk need not keep them out.
      this.tellOperators(`The join of ${name} could not be recorded. ${error.message}`);
      return { isNew: false };
    }
  }
}
