import { audienceOf } from '../../permissions/subjects/audiences';
import type { Context } from '../../commands/context';
import { actorFor, findPlayer, onlinePlayer } from '../../commands/lookup';
import { batches, type Steps } from '../../permissions/steps';
import type { Model } from '../../permissions/model';
import { KEYS, splitList } from '../../permissions/nodes/nodes';
import { refOf, subjectName } from '../../permissions/subjects/subjects';
import type { PlayerRef, Subject } from '../../permissions/types';
import { liveGrants } from '../../permissions/subjects/temporary';
import type { Input } from '../input';
import type { Membership, Page, PlayerDetails, PlayerSummary } from '../messages';
import { zoneWord } from './causes';
import type { Viewer } from './shading';

const PLAYERS_SHOWN = 100;
const PLAYERS_A_STEP = 500;
const BY_NAME = new Intl.Collator('en', { numeric: true });

function membershipsOf(model: Model, player: Subject | undefined): Membership[] {
  return [...(player?.rules.keys() ?? [])].flatMap((where) => {
    const zone = zoneWord(model, where);
    const lasting = splitList(model.value(player, KEYS.playerGroups, where));
    const passing = liveGrants(player?.rules.get(where)).filter(({ kind }) => kind === 'group');
    return [
      ...lasting.map((group) => ({ group, zone })),
      ...passing.map(({ name, ends }) => ({ group: name, zone, ends })),
    ];
  });
}

function isIn(model: Model, player: Subject | undefined, group: string): boolean {
  for (const zone of player?.rules.keys() ?? []) {
    const held = model.inForce(player, zone)?.get(KEYS.playerGroups)?.value.toLowerCase();
    if (held?.includes(group) && splitList(held).includes(group)) return true;
  }
  return false;
}

function summaryOf({ services, model }: Context, ref: PlayerRef): PlayerSummary {
  const [player, name] = [model.subjects.exact(ref), subjectName(ref)];
  return {
    id: model.subjects.player({ name }) === player ? name : (ref.uuid ?? name),
    name,
    online: onlinePlayer(services, ref) !== undefined,
    memberships: membershipsOf(model, player),
  };
}

/** Those whose name, UUID or group has the text; online players first. */
export function* playerList(showing: Viewer, input: Input): Steps<Page<PlayerSummary>> {
  const search = input.text('search').trim().toLowerCase();
  const online = showing(({ services }) => new Set(services.game?.players().map(({ actor }) => actor.uuid)));
  const isFound = (model: Model, player: PlayerRef): boolean =>
    subjectName(player).toLowerCase().includes(search) ||
    (search.length >= 8 && player.uuid?.startsWith(search)) ||
    isIn(model, model.subjects.exact(player), search);
  const compare = (a: PlayerRef, b: PlayerRef): number =>
    Number(online.has(b.uuid)) - Number(online.has(a.uuid)) ||
    BY_NAME.compare(subjectName(a), subjectName(b));
  // A staged player is another object each time that they are shown, so names cross the pauses.
  const all = showing(({ model }) =>
    Array.from(model.subjects.players(), (player) => refOf(player) as PlayerRef),
  );
  let [first, total]: [PlayerRef[], number] = [[], 0];
  for (const some of batches(all, PLAYERS_A_STEP)) {
    yield;
    const found = showing(({ model }) => some.filter((player) => isFound(model, player)));
    total += found.length;
    // Sorting them all would take ten times the comparisons.
    const last = first[PLAYERS_SHOWN - 1];
    const earlier = last ? found.filter((player) => compare(player, last) < 0) : found;
    if (earlier.length > 0) first = [...first, ...earlier].sort(compare).slice(0, PLAYERS_SHOWN);
  }
  return { items: showing((context) => first.map((player) => summaryOf(context, player))), total };
}

export function playerDetails(context: Context, input: Input): PlayerDetails {
  const { services, model, resolver } = context;
  const ref = findPlayer(context, input.who().name);
  const player = model.subjects.exact(ref);
  const actor = actorFor(services, ref);
  const calculator = resolver.at(actor);
  const expiries = [...(player?.rules.keys() ?? [])].flatMap((zone) =>
    liveGrants(player?.rules.get(zone)).map(({ kind, name, ends }) => ({
      what: `${kind} ${name}`,
      zone: zoneWord(model, zone),
      ends,
    })),
  );
  return {
    ...summaryOf(context, ref),
    uuid: ref.uuid,
    opLevel: actor.opLevel ?? 0,
    prefix: model.value(player, KEYS.prefix) ?? '',
    suffix: model.value(player, KEYS.suffix) ?? '',
    shown: { prefix: calculator.text(KEYS.prefix) ?? '', suffix: calculator.text(KEYS.suffix) ?? '' },
    roles: splitList(model.value(player, KEYS.playerRoles)),
    knownRoles: resolver.roles.ranked.flatMap((role) => (role === resolver.roles.everyone ? [] : role.name)),
    ranking: calculator.subjects
      .filter((subject) => subject !== player && !audienceOf(subject))
      .map(subjectName),
    expiries: expiries.sort((a, b) => a.ends - b.ends),
  };
}
