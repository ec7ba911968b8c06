import type { Context } from '../../commands/context';
import { actorFor, findPlayer, onlinePlayer } from '../../commands/lookup';
import type { Model } from '../../permissions/model';
import { KEYS, splitList } from '../../permissions/nodes';
import { subjectName } from '../../permissions/subjects';
import type { PlayerRef, Subject } from '../../permissions/types';
import { liveGrants } from '../../permissions/temporary';
import type { Input } from '../input';
import type { Membership, Page, PlayerDetails, PlayerSummary } from '../messages';
import { zoneWord } from './causes';

const PLAYERS_SHOWN = 100;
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

function summaryOf({ host, model }: Context, ref: PlayerRef): PlayerSummary {
  const [player, name] = [model.subjects.exact(ref), subjectName(ref)];
  return {
    id: model.subjects.player({ name }) === player ? name : (ref.uuid ?? name),
    name,
    online: onlinePlayer(host, ref) !== undefined,
    memberships: membershipsOf(model, player),
  };
}

/** Those whose name, UUID or group has the text; online players first. */
export function playerList(context: Context, input: Input): Page<PlayerSummary> {
  const { host, model } = context;
  const search = input.text('search').trim().toLowerCase();
  const online = new Set(host.game?.players().map(({ actor }) => actor.uuid));
  const found = [...model.subjects.players()].filter(
    (player) =>
      subjectName(player).toLowerCase().includes(search) ||
      (search.length >= 8 && player.uuid?.startsWith(search)) ||
      membershipsOf(model, player).some(({ group }) => group.toLowerCase() === search),
  );
  found.sort(
    (a, b) =>
      Number(online.has(b.uuid)) - Number(online.has(a.uuid)) ||
      BY_NAME.compare(subjectName(a), subjectName(b)),
  );
  const items = found.slice(0, PLAYERS_SHOWN).map((player) => summaryOf(context, player));
  return { items, total: found.length };
}

export function playerDetails(context: Context, input: Input): PlayerDetails {
  const { host, model, resolver } = context;
  const ref = findPlayer(context, input.who().name);
  const player = model.subjects.exact(ref);
  const actor = actorFor(host, ref);
  const standpoint = resolver.at(actor);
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
    shown: { prefix: standpoint.text(KEYS.prefix) ?? '', suffix: standpoint.text(KEYS.suffix) ?? '' },
    roles: splitList(model.value(player, KEYS.playerRoles)),
    knownRoles: resolver.roles.ranked.flatMap((role) => (role === resolver.roles.everyone ? [] : role.name)),
    ranking: standpoint.subjects.filter((subject) => subject !== player).map(subjectName),
    expiries: expiries.sort((a, b) => a.ends - b.ends),
  };
}
