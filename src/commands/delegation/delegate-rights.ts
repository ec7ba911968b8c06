import type { Actor } from '../../permissions/subjects/actor';
import { KEYS } from '../../permissions/nodes/nodes';
import type { Resolver } from '../../permissions/resolving/resolver';
import { ROLE_KEYS } from '../../permissions/subjects/roles';
import { KNOCKBACK } from '../../permissions/nodes/search-keys';
import { parseSpawn, type Pose } from '../../permissions/zones/spawn-location';
import { EFFECT_KEYS } from '../../permissions/zones/zone-effects';
import { compareAreas } from '../../permissions/zones/zones';
import type { AreaZone, Zone } from '../../permissions/types';
import { ALLOWED, type Answers, DENIED, GRANTED } from './answers';
import { type Difference, isAreaRule, isByFlag, isByProtection, PENALTIES } from './differences';
import { encloses, zonesOf } from './places';
import type { Question } from './questions';

/** Effects that do what a command does, and so come with that command. */
const COMMAND_FOR: ReadonlyMap<string, string> = new Map([
  [EFFECT_KEYS.gameMode, 'command.gamemode'],
  [EFFECT_KEYS.potion, 'command.effect'],
  [`${EFFECT_KEYS.potion}.interval`, 'command.effect'],
]);

export interface Delegate {
  readonly actor: Actor;
  readonly pose: Pose;
  /** Whether they could run the command in some zones. */
  mayRunIn(zones: readonly Zone[]): boolean;
}

/** What a delegate has, and so may give: in each game mode, and for good. Used on the model before the edit. */
export class DelegateRights {
  constructor(
    private readonly resolver: Resolver,
    private readonly answers: Answers,
    private readonly delegate: Delegate,
    private readonly modes: readonly Actor[],
  ) {}

  /** The zones in which the delegate lacks what a difference gives, if there are any. */
  lackingIn(receiver: Actor, question: Question, difference: Difference): readonly Zone[] | undefined {
    const zones = zonesOf(this.resolver.model, question.place, 'before');
    if (question.isProperty) return this.hasProperty(question, difference, zones) ? undefined : zones;
    const access = Math.max(ALLOWED, difference.after.access);
    // Where a flag stops refusing, the receiver gets no more than their own groups give them anywhere else.
    const onlyAdmits = isByFlag(difference.before) && !isByProtection(difference.after);
    return [zones, ...this.closedNeighbours(receiver, question, zones)].find((each) =>
      onlyAdmits && each === zones
        ? this.isRefusedByFlag(question, zones)
        : !this.has(question.node, access, each, question.times),
    );
  }

  private isRefusedByFlag(question: Question, zones: readonly Zone[]): boolean {
    return this.modes.some((actor) =>
      question.times.some((time) => isByFlag(this.answers.of(actor, zones, time, question))),
    );
  }

  /** Why the delegate may not send someone to a new spawn, if they may not. */
  spawnProblem(difference: Difference, isOwn: boolean): string | undefined {
    const { delegate, resolver } = this;
    const to = parseSpawn(difference.after.value ?? '');
    if (!to || difference.before.value === difference.after.value) return undefined;
    const zones = resolver.model.zonesAt(to);
    const forGood = [undefined, Infinity];
    if (!this.has(KNOCKBACK, ALLOWED, zones, forGood)) return 'where you may not go';
    if (isAreaRule(difference, false)) return undefined;
    if (!delegate.mayRunIn(zones)) return 'outside the zones that you manage';
    const { pose } = delegate;
    const isHere = pose.world === to.world && Math.hypot(pose.x - to.x, pose.y - to.y, pose.z - to.z) < 1;
    return !isOwn || isHere || this.has('command.teleport', GRANTED, zones, forGood)
      ? undefined
      : 'where you do not stand, which takes command.teleport';
  }

  private has(node: string, access: number, zones: readonly Zone[], times: Question['times']): boolean {
    return this.modes.every((actor) =>
      times.every((time) => this.answers.accessOf(actor, zones, time, node) >= access),
    );
  }

  private hasProperty(question: Question, { after }: Difference, zones: readonly Zone[]): boolean {
    const { node, times } = question;
    if (node === KEYS.spawn || node === KEYS.spawnBed) return true;
    if (node === KEYS.zoneOwner) return this.has('fe.perm.zone.owner', ALLOWED, zones, [...times, Infinity]);
    const command = COMMAND_FOR.get(node);
    if (command && this.has(command, GRANTED, zones, [...times, Infinity])) return true;
    return this.modes.every((actor) =>
      times.every((time) => {
        const own = this.answers.of(actor, zones, time, question);
        if (PENALTIES.has(node)) return own.value === undefined;
        if (node === ROLE_KEYS.permissionLevel) return own.access >= after.access;
        return (
          own.value === after.value &&
          (node !== EFFECT_KEYS.command || own.cause?.zone?.id === after.cause?.zone?.id)
        );
      }),
    );
  }

  /**
   * The overlapping areas whose own rules deny the receiver or the delegate, each by itself. Rights in the edited area reach into
   * them, but are no right to open them. An area around it that is asked later, as a town is around a plot, is not one.
   */
  private closedNeighbours(receiver: Actor, question: Question, zones: readonly Zone[]): Zone[][] {
    const { model } = this.resolver;
    const edited = zones.find(({ id }) => id === question.edited?.id) as AreaZone | undefined;
    return zones.flatMap((zone) => {
      if (!edited || zone.kind !== 'area' || zone === edited) return [];
      if (encloses(zone.area, edited.area) && compareAreas(edited, zone) < 0) return [];
      const alone = model.zonesAround(zone);
      const isClosed = [receiver, ...this.modes]
        .flatMap((actor) => question.times.map((time) => this.answers.of(actor, alone, time, question)))
        .some(({ access, cause }) => access === DENIED && cause?.zone === zone);
      return isClosed ? [alone] : [];
    });
  }
}
