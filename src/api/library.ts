import type { Workspace } from '../app/workspace';
import type * as CommandsModule from '../commands/commands';
import { actorFor, onlinePlayer } from '../commands/lookup';
import { plainText } from '../commands/reply';
import type { Actor } from '../permissions/subjects/actor';
import { nodeKey } from '../permissions/nodes/nodes';
import type { Validate } from '../permissions/resolving/permission-calculator';
import { identityOf } from '../permissions/subjects/subjects';
import type { PlayerRef } from '../permissions/types';
import { zoneName } from '../permissions/zones/zones';
import { publicDescription, publicPreset } from './descriptions';
import { FaultLog } from './fault-log';
import { openNamespace } from './namespaces';
import { CONSOLE, onceLoaded, RuledSource } from './sources';
import type { CommandResult, Permissions, Place, Source, Validator } from './types';
import { rulesValidator } from './validators';

/** A player stays loaded for as long as the program keeps a source for them. */
const HELD_PLAYERS = new FinalizationRegistry<() => void>((release) => release());

/** The public API over a workspace. */
export class Library {
  private readonly listeners = new Set<() => void>();
  private readonly faults: FaultLog;
  private saving: Promise<unknown> = Promise.resolve();
  private isSaveDue = false;

  constructor(
    private readonly workspace: Workspace,
    private readonly log: (text: string) => void,
    private readonly stopFollowing?: () => void,
  ) {
    this.faults = new FaultLog(log);
    workspace.onChange(() => {
      for (const listener of this.listeners) this.faults.guard('A change listener', listener);
    });
  }

  /** A plain object, so that nothing but the documented API can be reached. */
  facade(): Permissions {
    const { workspace } = this;
    const { resolver } = workspace;
    const { registry } = resolver;
    return {
      player: (nameOrUuid) => this.player(nameOrUuid),
      group: (name) => {
        const group = resolver.model.subjects.group(name);
        if (!group) throw new Error(`There is no group called "${name}".`);
        return new RuledSource('group', group.name, resolver, {
          actor: () => actorFor(workspace.services, group),
        });
      },
      source: (kind) => {
        if (kind === 'console') return CONSOLE;
        if (!['command-block', 'function', 'entity'].includes(kind))
          throw new TypeError(`"${kind}" is not a kind of source.`);
        return this.sourceOf({ source: kind });
      },
      namespace: (options) => openNamespace(workspace, options, () => this.saveSoon()),
      description: (id) => {
        const entry = registry.get(nodeKey(id));
        return entry && publicDescription(workspace, entry);
      },
      descriptions: () => registry.all().map((entry) => publicDescription(workspace, entry)),
      presets: () => registry.presets().map(publicPreset),
      setValidator: (validator) => this.setValidator(validator),
      exec: (command) => this.exec(command),
      onChange: (listener) => {
        this.listeners.add(listener);
        return () => void this.listeners.delete(listener);
      },
      close: () => this.close(),
    };
  }

  private player(nameOrUuid: string): Source {
    if (typeof nameOrUuid !== 'string' || !nameOrUuid)
      throw new TypeError("A player's name or UUID must be text.");
    const { resolver, services, store } = this.workspace;
    const typed = identityOf(nameOrUuid);
    const held = store.onDemand?.holdNow(typed);
    const ref = (): PlayerRef => {
      const { uuid, name } = resolver.model.subjects.typed(typed) ?? typed;
      return { kind: 'player', uuid, name };
    };
    const place = (): Place | undefined => services.game && onlinePlayer(services, ref())?.pose;
    const ruled = new RuledSource('player', ref().name ?? nameOrUuid, resolver, {
      actor: () => actorFor(services, ref()),
      place,
    });
    const source = !held || held.isLoaded() ? ruled : onceLoaded(ruled, held.isLoaded);
    if (held) HELD_PLAYERS.register(source, held.release);
    return source;
  }

  private sourceOf(actor: Actor): Source {
    const kind = actor.source ?? (actor.name || actor.uuid ? 'player' : 'group');
    return new RuledSource(
      kind,
      actor.name ?? actor.source ?? actor.groups?.[0] ?? '',
      this.workspace.resolver,
      { actor: () => actor },
    );
  }

  private async setValidator(validator: Validator): Promise<void> {
    if (typeof validator?.has !== 'function') throw new TypeError('A validator needs a "has" function.');
    await validator.initialize?.();
    const { resolver } = this.workspace;
    let isAsking = false;
    const validate: Validate = ({ actor, zones }, { node, allowed: byRules }) => {
      if (isAsking) return byRules;
      const entry = resolver.registry.defaultsOf({ id: node });
      const requiredLevel = entry.level ?? (entry.default === true ? 0 : undefined);
      isAsking = true;
      try {
        const answer = validator.has({
          source: this.sourceOf(actor),
          node,
          zones: zones.map(zoneName),
          requiredLevel,
          byRules,
        });
        if (typeof answer === 'boolean') return answer;
        this.faults.ignore(answer);
        throw new TypeError('it must return true or false, at once');
      } catch (error) {
        this.faults.report(`The validator failed on ${node}, which is denied`, error);
        return false;
      } finally {
        isAsking = false;
      }
    };
    resolver.validate = validator === rulesValidator ? undefined : validate;
    this.workspace.changed();
  }

  private async exec(command: string): Promise<CommandResult> {
    // The grammar takes a while to load, and most programs only check.
    // eslint-disable-next-line @typescript-eslint/no-require-imports
    const commands = new (require('../commands/commands') as typeof CommandsModule).Commands(
      this.workspace.services,
    );
    const { ok, lines } = await commands.run({ tell: () => undefined }, commands.names.withoutSlash(command));
    return { ok, lines: lines.map(plainText) };
  }

  private saveSoon(): void {
    if (this.isSaveDue) return;
    this.isSaveDue = true;
    this.saving = this.saving
      .then(() => {
        this.isSaveDue = false;
        this.workspace.changed();
        return this.workspace.registrar.save();
      })
      .catch((error: Error) => this.log(`What was registered could not be saved: ${error.message}`));
  }

  private async close(): Promise<void> {
    this.stopFollowing?.();
    this.listeners.clear();
    await this.saving;
    try {
      await this.workspace.registrar.save();
    } finally {
      await this.workspace.store.close();
    }
  }
}
