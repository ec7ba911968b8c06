// Each claim and subdivision becomes a protected area.
import { Draft } from '../../permissions/changes/draft';
import { Model } from '../../permissions/model';
import { TRUSTED, VISITORS } from '../../permissions/subjects/audiences';
import { parseUuid } from '../../permissions/subjects/subjects';
import type { AreaZone } from '../../permissions/types';
import type { Flag } from '../../permissions/zones/flags';
import { type Bounds, intersection } from '../../permissions/zones/geometry';
import { isOpen, protect, setFlag, setStanding, setZoneFlag } from '../../permissions/zones/protection';
import { OVERWORLD } from '../../permissions/zones/worlds';
import { AreaImport } from '../areas/area-import';
import type { PlannedZone } from '../areas/planned';
import { readRecord } from '../areas/record';
import { addTo, type Importer, summaryOf } from '../importer';
import { Notes, someOf, type Weight } from '../notes';
import { ACCESS, BUILD, type Claim, CONTAINERS, readClaims, readConfig } from './claim-files';

const TRADE = 'fe.protection.interact.entity.villager';

type Config = ReturnType<typeof readConfig>;

/** A claim, then the one that it is a subdivision of, and so on. */
type Lineage = readonly [Claim, ...Claim[]];

/** Undefined if one of them is missing. */
function lineageOf(claim: Claim, claims: ReadonlyMap<string, Claim>): Lineage | undefined {
  const lineage: [Claim, ...Claim[]] = [claim];
  for (let id = claim.parent; id !== undefined; id = lineage.at(-1)?.parent) {
    const parent = claims.get(id);
    if (!parent || lineage.includes(parent)) return undefined;
    lineage.push(parent);
  }
  return lineage;
}

/** A subdivision has its parent's trust as well as its own, unless it is restricted. */
function trustIn(lineage: Lineage): Map<string, number> {
  const trust = new Map<string, number>();
  for (const claim of lineage) {
    for (const [who, level] of claim.trust) trust.set(who, Math.max(level, trust.get(who) ?? 0));
    if (claim.inheritsNothing) break;
  }
  return trust;
}

/** The trust that each flag takes of the public. 0 is none. */
function flagLevels(config: Config): [Flag, number][] {
  const locks = (...switches: [string, boolean][]): boolean =>
    switches.some(([name, byDefault]) => config(`Claims.${name}`) ?? byDefault);
  return [
    ['build', BUILD],
    ['containers', locks(['PreventTheft', true]) ? CONTAINERS : 0],
    ['animals', locks(['PreventTheft', true], ['ProtectCreatures', true]) ? CONTAINERS : 0],
    ['switches', locks(['PreventButtonsSwitches', true], ['LockFenceGates', true]) ? ACCESS : 0],
    ['doors', locks(['LockWoodenDoors', false], ['LockTrapDoors', false]) ? ACCESS : 0],
  ];
}

function fill(draft: Draft, zone: AreaZone, lineage: Lineage, config: Config, notes: Notes): void {
  const [claim] = lineage;
  const note = (weight: Weight, what: string, who: readonly string[]): void => {
    if (who.length > 0) notes.add(weight, claim, zone.area.name, `${what}: ${someOf(who, 3)}`, what);
  };
  const trust = trustIn(lineage);
  const ofPublic = trust.get('public') ?? 0;
  protect(draft, zone);
  for (const [flag, level] of flagLevels(config))
    if (ofPublic >= level !== isOpen(draft.model, zone, flag)) setFlag(draft, zone, flag, ofPublic >= level);
  if (config('Claims.VillagerTradingRequiresPermission') ?? true) {
    // In a subdivision, the parent's deny would reach those who are visitors to the parent.
    const isInside = lineage.length > 1;
    if (isInside || ofPublic < CONTAINERS)
      draft.setRule(zone, VISITORS, TRADE, String(ofPublic >= CONTAINERS));
    if (isInside) draft.setRule(zone, TRUSTED, TRADE, 'true');
  }

  const written = (lineage.at(-1) as Claim).owner;
  const owner = parseUuid(written);
  const kind = owner
    ? 'PlayerOwnedClaims'
    : lineage.length > 1
      ? 'AdministrativeSubdivisions'
      : 'AdministrativeClaims';
  if (config(`PvP.ProtectPlayersInLandClaims.${kind}`) ?? true) setZoneFlag(draft, zone, 'pvp', false);

  const others = [...trust].filter(([who, level]) => who !== owner && level > ofPublic);
  const players = others.filter(([who]) => parseUuid(who));
  for (const [who, level] of players)
    if (level === BUILD) setStanding(draft, zone, { kind: 'player', uuid: parseUuid(who) }, 'trusted');
  if (owner) setStanding(draft, zone, { kind: 'player', uuid: owner }, 'owner');

  note('changed', 'belongs to operators, since its owner is not a UUID', written && !owner ? [written] : []);
  note(
    'stricter',
    'container and access trust are left out, since "/area trust" lets a player build too',
    players.filter(([, level]) => level < BUILD).map(([who]) => who),
  );
  note(
    'stricter',
    'trust by a permission or a name is left out. "/area trust" takes a group or a player',
    others.map(([who]) => who).filter((who) => !parseUuid(who)),
  );
  note(
    'stricter',
    'managers cannot give trust, nor build unless they are builders. "/area owner" lets them',
    claim.managers.filter((who) => who !== owner),
  );
}

/** By world. `worldOf` is given Bukkit's name for one. */
function plan(
  claims: readonly Claim[],
  config: Config,
  worldOf: (name: string) => string | undefined,
  notes: Notes,
): Map<string, PlannedZone[]> {
  const draft = new Draft(new Model());
  const worldId = draft.worldZone(OVERWORLD).id;
  const byId = new Map(claims.map((claim) => [claim.id, claim]));
  const planned = new Map<string, PlannedZone[]>();
  for (const claim of claims) {
    const [name, world, lineage] = [`claim_${claim.id}`, worldOf(claim.world), lineageOf(claim, byId)];
    // A parent that was made smaller can leave a subdivision sticking out, where it does not count.
    const bounds = lineage?.reduce<Bounds | undefined>(
      (sofar, each) => sofar && intersection(sofar, each.bounds),
      claim.bounds,
    );
    if (!lineage || !bounds) {
      notes.add(
        'harmless',
        claim,
        name,
        'left out: its parent is missing or lies elsewhere, so it did not count in GriefPrevention either',
      );
    } else if (!world) {
      notes.add(
        'looser',
        claim,
        name,
        `left out, and not protected: cannot tell which world "${claim.world}" is. Add --world "${claim.world}=WORLD", with overworld, the_nether, the_end or NAMESPACE:NAME`,
      );
    } else {
      const shape = { ...bounds, shape: 'BOX' } as const;
      const zone = draft.addArea({ ...shape, name, worldId, priority: lineage.length - 1 });
      fill(draft, zone, lineage, config, notes);
      addTo(planned, world, { source: { ids: [name], piece: 0 }, file: claim.file, line: 1, shape, zone });
    }
  }
  return planned;
}

const EVERYWHERE: readonly (readonly [Weight, string])[] = [
  ['looser', 'operators are trusted, with no /ignoreclaims, and owners can set flags such as entry'],
  [
    'looser',
    'visitors may use bells, lecterns, looms and the like, and come in by ender pearl. A tamed animal has no protection of its own',
  ],
  [
    'unguarded',
    'a claim does not grow downwards as its owner digs, and mobs and fire that no player started are not stopped',
  ],
];

export function griefPreventionImporter(
  folder: string,
  worldOf: (name: string) => string | undefined,
): Importer {
  const read = new Notes();
  const claims = readClaims(folder, read);
  const planned = plan(claims, readConfig(folder, read), worldOf, read);
  const zones = [...planned.values()].flat();
  if (zones.length > 0)
    for (const [weight, message] of EVERYWHERE) read.add(weight, { line: 1 }, 'everywhere', message);
  const subdivisions = zones.filter(({ zone }) => (zone as AreaZone).area.priority > 0).length;
  return {
    players: zones.flatMap(({ zone }) =>
      [...zone.subjects].flatMap((each) => (each.kind === 'player' ? { uuid: each.uuid } : [])),
    ),
    write(draft, resolver) {
      const notes = new Notes();
      const { model } = draft;
      const earlier = model.areas().filter((zone) => readRecord(model, zone)?.plugin === 'griefprevention');
      for (const world of new Set([...planned.keys(), ...earlier.map(({ parent }) => parent.world)])) {
        const inWorld = planned.get(world) ?? [];
        const ids = inWorld.flatMap(({ source }) => source.ids);
        new AreaImport(draft, resolver, notes, { plugin: 'griefprevention', world, ids, history: [] }).write(
          inWorld,
        );
      }
      return {
        summary:
          summaryOf({ claim: zones.length - subdivisions, subdivision: subdivisions }) +
          (zones.length < claims.length ? ` (${claims.length - zones.length} left out)` : ''),
        notes: [...read.all(), ...notes.all()],
      };
    },
  };
}
