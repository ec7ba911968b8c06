import type { Command, CommandOf } from '../../grammar/command';
import { type ParsedCommand, parseCommand } from '../../grammar/parser';
import type { Continuation } from '../../grammar/tree';
import type { HistoryEntry } from '../permissions/changes/history';
import type { Decision } from '../permissions/resolving/permission-calculator';
import { OPS } from '../permissions/subjects/subjects';
import { isZoneFlag } from '../permissions/zones/hazards';
import { isClaimed } from '../permissions/zones/protection';
import { zoneName } from '../permissions/zones/zones';
import type { Zone } from '../permissions/types';
import type { Context, CommandServices, OnlinePlayer } from './context';
import { affectedBy, affectedByRoles } from './delegation/affected';
import { Edit, whileCheckable } from './delegation/edit';
import { EffectCheck, refusal } from './delegation/effects';
import { isUnrestricted } from './delegation/ranks';
import { checkTargets, requireBelow } from './delegation/targets';
import { stopsDebug } from './handlers/inspect/inspect';
import { findTrustee } from './handlers/areas/protect';
import { zoneIfAny } from './lookup';
import { ownedZones, OWNERS_COMMANDS } from './owners';
import { CommandError, info, suggestion } from './reply';
import { Rights, wordsOf } from './rights';
import type { Steps } from '../permissions/steps';

/** What it takes to undo an edit that no command made. */
const ANY_EDIT = 'fe.perm.group.perms fe.perm.user.perms fe.perm.zone.define fe.perm.zone.delete';

/**
 * Commands that take their node only where the player stands: they are about the player, or they keep to the zones in
 * which the player has it. Any other command that names no zone takes its node server-wide too.
 */
const LOCAL: ReadonlySet<string> = new Set<Command['kind'] | `list ${CommandOf<'list'>['what']}`>([
  ...([
    'test',
    'describe',
    'list perms',
    'list zones',
    'page',
    'help',
    'afk',
    'goToSpawn',
    'editor',
  ] as const),
  ...(['wand', 'selectPolygon', 'corner', 'expand', 'expandY', 'deselect'] as const),
  ...(['log', 'undo', 'search', 'listAreas', 'areaInfo', 'defineArea'] as const),
]);

/** These choose by their own rules what they write, and for whom. Their effect is checked like any other. */
const INDIRECT: ReadonlySet<Command['kind']> = new Set([
  'assignRole',
  'protect',
  'unprotectArea',
  'trust',
  'owner',
  'areaFlag',
]);

function zoneNamedBy(command: Command): string | undefined {
  if ('target' in command) return command.target.zone;
  return 'area' in command ? command.area : command.kind === 'explain' ? command.zone : undefined;
}

function zoneCalled(context: Context, name: string | undefined): Zone | undefined {
  try {
    return name === undefined ? undefined : zoneIfAny(context, name);
  } catch (error) {
    // Only someone with the right to the command is told that there is no such zone.
    if (error instanceof CommandError) return undefined;
    throw error;
  }
}

/** The nodes that the commands behind an entry took. */
function needsOf(history: readonly HistoryEntry[], id: number): string[] {
  const entry = history.find((each) => each.id === id);
  if (entry?.undoes !== undefined && entry.undoes < id) return needsOf(history, entry.undoes);
  return (entry?.command ?? '').split('\n').map((line) => parseCommand(line.slice(1))?.needs ?? ANY_EDIT);
}

/** Decides whether one player may run one line. */
export class Authority {
  constructor(
    private readonly services: CommandServices,
    private readonly tree: Continuation,
    private readonly player: OnlinePlayer,
    private readonly line: string,
  ) {}

  /** With no zone, the player's rights where they stand count. */
  require(needs: string | undefined, zone?: Zone): void {
    const { model } = this.services.resolver;
    const zones = zone ? model.zonesAround(zone) : model.zonesAt(this.player.pose);
    const decision = this.decide(needs, zones);
    const { allowed, cause, node } = decision;
    if (allowed) return;
    const { uuid } = this.player.actor;
    if (uuid)
      this.services.refusals?.add(uuid, `You may not use that /${wordsOf(this.line)[0]} command.`, decision);
    const where = !zone ? '' : zone.kind === 'server' ? ' server-wide' : ` in ${zoneName(zone)}`;
    throw new CommandError(
      `You may not use that command.${cause?.rule.verdict ? '' : ` It takes ${node}${where}.`}`,
    );
  }

  /** Runs a command's handler if the player may, and throws if what it changed is beyond them. */
  *run<T>({ command, needs }: ParsedCommand, context: Context, handle: () => Steps<T>): Steps<T> {
    const { draft, model, resolver, sender } = context;
    const { actor, pose } = this.player;
    if (command.kind === 'debug' && stopsDebug(command, sender)) return yield* handle();
    const owned = this.ownedBy({ command, needs }, context);
    const scope = owned ?? this.requireRight({ command, needs }, context);
    if (isUnrestricted(resolver, actor)) return yield* handle();
    if (owned) {
      const trustee = command.kind === 'trust' && !command.trusted && findTrustee(context, command);
      if (trustee && trustee.kind === 'group' && trustee.name === OPS)
        throw refusal('only someone with full rights can take operators off');
      // The rest opens only what owning has opened to them. A flag for everyone is a rule like any other.
      if (command.kind !== 'areaFlag' || !isZoneFlag(command.flag ?? '')) return yield* handle();
    } else if ((command.kind === 'trust' || command.kind === 'owner') && scope)
      requireBelow(context, actor, findTrustee(context, command), scope);
    const start = draft.changes.length;
    const answer = yield* whileCheckable(draft, handle());
    if (draft.changes.length === start) return answer;

    yield;
    const edit = new Edit(draft, start);
    const undone = command.kind === 'undo' ? draft.origin?.undoes : undefined;
    const all = [needs, ...(undone === undefined ? [] : needsOf(this.services.history(), undone))];
    if (!INDIRECT.has(command.kind))
      yield* checkTargets(context, edit, actor, (zone) => all.forEach((each) => this.require(each, zone)));
    yield;
    const mayRunIn = (zones: readonly Zone[]): boolean => this.decide(needs, zones).allowed;
    const people =
      command.kind === 'assignRole'
        ? affectedByRoles(this.services, edit, actor)
        : affectedBy(this.services, edit);
    yield;
    yield* new EffectCheck(this.services, edit, { actor, pose, mayRunIn }, scope ?? model.server).run(people);
    return answer;
  }

  /** The zone that the command names, if the player runs it as its owner. A role can still forbid that. */
  private ownedBy({ command, needs }: ParsedCommand, context: Context): Zone | undefined {
    const zone = OWNERS_COMMANDS.has(command.kind) && zoneCalled(context, zoneNamedBy(command));
    if (!zone) return undefined;
    const zones = context.model.zonesAround(zone);
    const isOwner = ownedZones(context.resolver.in(this.player.actor, zones)).includes(zone);
    if (!isOwner) return undefined;
    const { allowed, cause } = this.decide(needs, zones);
    const writes = command.kind === 'trust' || (command.kind === 'areaFlag' && command.value !== undefined);
    if (!writes || !isClaimed(context.model, zone)) return cause?.rule.verdict === 'deny' ? undefined : zone;
    // Anyone can own a plot, so owning one must be no way round the nodes, checks and limits of /plot.
    if (allowed) return undefined;
    const [, verb = '', , ...rest] = wordsOf(this.line);
    throw new CommandError(
      `${zoneName(zone)} is a plot, which its owner changes with /plot.`,
      context.resolver.registry.modules.includes('plots')
        ? [info`Stand on it, and type ${suggestion(['/plot', verb, ...rest].join(' '))}`]
        : [info`Plots are turned off here, so ask an operator.`],
    );
  }

  /** Returns the zone that the command names. */
  private requireRight({ command, needs }: ParsedCommand, context: Context): Zone | undefined {
    const { model } = context;
    const name = zoneNamedBy(command);
    const scope = zoneCalled(context, name);
    this.require(needs, scope);
    const isLocal = LOCAL.has(command.kind === 'list' ? `list ${command.what}` : command.kind);
    if (name === undefined && !isLocal) {
      const isNetworkWide = command.kind === 'save' || command.kind === 'reload';
      this.require(needs, isNetworkWide ? model.server : (model.local ?? model.server));
    }
    return scope;
  }

  private decide(needs: string | undefined, zones: readonly Zone[]): Decision {
    const { resolver } = this.services;
    const rights = new Rights(resolver.in(this.player.actor, zones), resolver.registry, this.tree);
    return rights.decide(needs, wordsOf(this.line), 'run');
  }
}
