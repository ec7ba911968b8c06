import type { Actor } from '../../permissions/subjects/actor';
import { KEYS } from '../../permissions/nodes/nodes';
import { KNOCKBACK } from '../../permissions/nodes/search-keys';
import { subjectKey, subjectName } from '../../permissions/subjects/subjects';
import { zoneName } from '../../permissions/zones/zones';
import type { Zone } from '../../permissions/types';
import type { CommandServices } from '../context';
import { actorFor } from '../lookup';
import { CommandError } from '../reply';
import { batches, type Steps } from '../../permissions/steps';
import { type Affected, inEachMode, nameOfAffected, operatorIn, plainHeirs, staffAmong } from './affected';
import { type Answer, Answers } from './answers';
import { type Delegate, DelegateRights } from './delegate-rights';
import { type Difference, gives, harms, isAreaRule, isByProtection, mayHarm } from './differences';
import type { Edit } from './edit';
import { Inheritance } from './inheritance';
import { zonesOf } from './places';
import { type Question, Questions } from './questions';
import { compareToDelegate, isOperator, rankOf, rankToBeat } from './ranks';

const PEOPLE_A_STEP = 30;
const ANSWERS_A_STEP = 50;

/** One question at one time, with its answer after the edit. */
interface Asked {
  readonly who: Affected;
  readonly question: Question;
  readonly time: number | undefined;
  readonly after: Answer;
}

export function refusal(reason: string): CommandError {
  return new CommandError(`You may not do that: ${reason}.`);
}

export function inZone(zone: Zone | undefined): string {
  return !zone || zone.kind === 'server' ? '' : ` in ${zoneName(zone)}`;
}

/**
 * Compares the resolver's answers before an edit and after it. No one may gain what the delegate lacks, and no one
 * above the delegate may be harmed.
 */
export class EffectCheck {
  private readonly modes: Inheritance[];
  private readonly questions: Questions;
  private readonly self: Affected['subject'];
  /** The groups whose members can be worse off. */
  private readonly losing = new Set<string>();

  /** `scope` is the zone that the command is about. */
  constructor(
    private readonly services: CommandServices,
    private readonly edit: Edit,
    private readonly delegate: Delegate,
    private readonly scope: Zone,
  ) {
    const { resolver } = services;
    this.self = { ...delegate.actor, kind: 'player' };
    this.modes = this.inheritanceOf(inEachMode(resolver.model, edit, delegate.actor));
    this.questions = new Questions(resolver, edit, this.modes);
  }

  /** Throws a CommandError that says why the edit is refused. */
  *run(people: readonly Affected[]): Steps {
    const { services, edit, modes } = this;
    const { resolver } = services;
    const heirs = plainHeirs(services, edit, people);
    const own = modes.map(({ actor }) => ({ subject: this.self, actor }));
    yield* this.compare([...own, ...people.filter((who) => !heirs.has(who))]);
    if (this.losing.size === 0) return;

    const zones = resolver.model.zonesAround(this.scope);
    const rank = rankOf(resolver, this.delegate.actor, zones);
    const ranks = new Map(
      resolver.model.subjects
        .groups()
        .map((group) => [group.name, rankToBeat(resolver, actorFor(services, group), zones)]),
    );
    const high = [...ranks].flatMap(([name, each]) => (each >= rank ? name : []));
    const losing = [...new Set([...this.losing, ...[...heirs].map(({ subject }) => subjectName(subject))])];
    yield* this.compare([
      ...[...heirs].filter(({ subject }) => high.includes(subjectName(subject))),
      ...losing.filter((name) => (ranks.get(name) ?? rank) > rank).map(operatorIn),
    ]);
    yield;
    yield* this.compare(yield* staffAmong(services, edit, losing, high));
  }

  private inheritanceOf(actors: readonly Actor[]): Inheritance[] {
    const all = actors.map((actor) => new Inheritance(this.services.resolver, this.edit, actor));
    this.edit.before(() => all.forEach((each) => each.look('before')));
    for (const each of all) each.look('after');
    return all;
  }

  private *compare(people: readonly Affected[]): Steps {
    const { resolver } = this.services;
    const { model } = resolver;
    const inheritances: Inheritance[] = [];
    for (const some of batches(people, PEOPLE_A_STEP)) {
      yield;
      inheritances.push(...this.inheritanceOf(some.map(({ actor }) => actor)));
    }
    const answers = new Answers(resolver);
    const asked: Asked[] = [];
    for (const [index, who] of people.entries()) {
      for (const question of this.questions.about(inheritances[index] as Inheritance)) {
        yield;
        if (!question) continue;
        const zones = zonesOf(model, question.place, 'after');
        for (const time of question.times)
          asked.push({ who, question, time, after: answers.of(who.actor, zones, time, question) });
      }
    }
    const peersHarmed: [Asked, () => CommandError][] = [];
    for (const some of batches(asked, ANSWERS_A_STEP + Math.floor(this.edit.changes.length / 8))) {
      yield;
      peersHarmed.push(...this.edit.before(() => this.judge(some)));
    }
    // Peers may lose what the delegate loses with them.
    const now = new Answers(resolver);
    for (const [{ question, time, after }, error] of peersHarmed) {
      yield;
      const own = now.of(this.delegate.actor, zonesOf(model, question.place, 'after'), time, question);
      if (question.isProperty ? own.value !== after.value : own.access > after.access) throw error();
    }
  }

  /** On the model as it was. Returns the harm done to peers, with the error for each. */
  private judge(asked: readonly Asked[]): [Asked, () => CommandError][] {
    const { resolver } = this.services;
    const answers = new Answers(resolver);
    const modes = this.modes.map(({ actor }) => actor);
    const rights = new DelegateRights(resolver, answers, this.delegate, modes);
    const peersHarmed: [Asked, () => CommandError][] = [];
    for (const each of asked) {
      const { who, question, time, after } = each;
      const { node, isProperty } = question;
      const zones = zonesOf(resolver.model, question.place, 'before');
      const difference = { node, isProperty, before: answers.of(who.actor, zones, time, question), after };
      if (gives(difference)) this.checkGift(rights, each, difference);
      if (!mayHarm(difference) || this.isSelf(who)) continue;
      // An operator can be in any group, and loses nothing by that where protection decides.
      if (who.subject.kind === 'group' && !isAreaRule(difference, !isByProtection(after)))
        this.losing.add(who.subject.name);
      if (!harms(difference)) continue;
      if (isAreaRule(difference, false) && isAreaRule(difference, isOperator(resolver, who.actor))) continue;
      const order = compareToDelegate(resolver, who.actor, this.delegate.actor, zones);
      const error = (): CommandError => harmRefusal(who, difference, zones[0], order);
      if (order > 0) throw error();
      if (order === 0) peersHarmed.push([each, error]);
    }
    return peersHarmed;
  }

  private isSelf({ subject }: Affected): boolean {
    return subjectKey(subject) === subjectKey(this.self);
  }

  private checkGift(rights: DelegateRights, { who, question }: Asked, difference: Difference): void {
    const { node, isProperty, before, after } = difference;
    const isSelf = this.isSelf(who);
    const problem = node === KEYS.spawn && rights.spawnProblem(difference, isSelf);
    if (problem) throw refusal(`it would put ${isSelf ? 'your own' : 'a'} spawn ${problem}`);
    const zones = rights.lackingIn(who.actor, question, difference);
    // Operators are trusted in every area that is protected.
    if (!zones || (!isSelf && isByProtection(after) && isOperator(this.services.resolver, who.actor))) return;

    const comes = isProperty
      ? after.value !== undefined
      : after.access > 0 && after.cause?.zone && after.priority >= before.priority;
    const cause = (comes ? after.cause : before.cause) ?? after.cause;
    const rule = cause ? `${cause.rule.node}=${cause.rule.value}` : node;
    const through = cause && cause.subject.kind !== 'player' ? `, through ${subjectName(cause.subject)}` : '';
    const lack = isProperty ? `the same ${node}` : node;
    const extent = this.scope.kind === 'server' ? 'everywhere' : `throughout ${zoneName(this.scope)}`;
    const other = zones.find((zone) => zone.kind === 'area' && zone.id !== this.scope.id);
    throw refusal(
      `it would ${comes ? 'grant' : 'lift'} ${rule}${through}, and you do not have ${lack} for good ${extent}` +
        (other ? `, which takes in ${question.edited ? 'a part of ' : ''}${zoneName(other)}` : ''),
    );
  }
}

function harmRefusal(
  who: Affected,
  difference: Difference,
  zone: Zone | undefined,
  order: number,
): CommandError {
  const { node, isProperty, after } = difference;
  const harm = node.startsWith(KNOCKBACK)
    ? 'be kept out'
    : isProperty && after.value !== undefined
      ? `get ${node}=${after.value}`
      : `lose ${node}`;
  const why = order > 0 ? 'they rank above you' : 'they rank as high as you';
  return refusal(`${nameOfAffected(who)} would ${harm}${inZone(zone)}, and ${why}`);
}
