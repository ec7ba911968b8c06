import type { Target } from '../../grammar/command';
import type { Actor } from '../permissions/subjects/actor';
import { didYouMean } from '../permissions/nodes/nearest';
import { nodeProblem } from '../permissions/nodes/nodes';
import { type Audience, audienceOf, TRUSTED, VISITORS } from '../permissions/subjects/audiences';
import { generatedIn } from '../permissions/zones/generated-groups';
import type { Protectable } from '../permissions/zones/protection';
import { ALL, GUESTS, identityOf, OPS, refOf, subjectName } from '../permissions/subjects/subjects';
import type { AreaZone, Group, PlayerRef, SubjectRef, Zone } from '../permissions/types';
import { OVERWORLD, VANILLA_WORLDS, worldKey, worldMeant } from '../permissions/zones/worlds';
import { zoneName } from '../permissions/zones/zones';
import type { Context, CommandServices, OnlinePlayer } from './context';
import { CommandError } from './reply';

/** Bedrock bridges put a dot or a star before the name. */
const PLAYER_NAME = /^[.*]?\w{1,16}$/;
const VANILLA_WORLD_NAMES: ReadonlySet<string> = new Set(VANILLA_WORLDS.values());
const NEW_NAME = /^[\p{L}\p{N}_][\p{L}\p{N}_.-]{0,63}$/u;

export function checkNewName(name: string, what: string): void {
  if (what === 'a group' && audienceOf({ kind: 'group', name }))
    throw new CommandError(`The name ${name} is kept for protected areas.`);
  if (NEW_NAME.test(name) && !name.endsWith('.')) return;
  throw new CommandError(`"${name}" cannot be the name of ${what}. Use up to 64 letters, digits, _ and -.`);
}

export function checkNode(node: string): void {
  const problem = nodeProblem(node);
  if (problem) throw new CommandError(`"${node.slice(0, 80)}" is not a node: ${problem}.`);
}

export function findGroup({ model }: Context, name: string): Group {
  const audience = audienceOf({ kind: 'group', name });
  if (audience)
    throw new CommandError(
      `${name} stands for the ${audience} of an area, and only takes rules there: /p group ${name} zone AREA allow NODE. /area trust says who is trusted.`,
    );
  const group = model.subjects.group(name);
  if (group) return group;
  const names = model.subjects.groups().map((known) => known.name);
  const advice = /^(default|everyone|all|guests?)$/i.test(name)
    ? ` Everyone is in ${ALL}, and players with no group are in ${GUESTS}.`
    : didYouMean(name, names);
  const creation = NEW_NAME.test(name) ? ` /p group ${name} create makes it.` : '';
  throw new CommandError(`There is no group called "${name}".${advice || creation}`);
}

/** A player who has never joined is named by their name alone. */
export function findPlayer({ model }: Context, name: string): PlayerRef {
  const identity = identityOf(name);
  const known = model.subjects.typed(identity);
  if (known) return refOf(known) as PlayerRef;
  const spellings = new Set(model.subjects.named(name).map(subjectName));
  if (spellings.size > 1)
    throw new CommandError(
      `"${name}" could be ${[...spellings].join(' or ')}. Spell the name exactly, or give the UUID.`,
    );
  if (identity.uuid || PLAYER_NAME.test(name)) return { kind: 'player', ...identity };
  throw new CommandError(`"${name}" is not a player's name. Names have up to 16 letters, digits and _.`);
}

export function knownWorlds({ resolver, game }: CommandServices): string[] {
  const stored = resolver.model.worlds().map(({ world }) => world);
  return [...new Set([...VANILLA_WORLDS.values(), ...stored, ...(game?.worlds() ?? []).map(worldKey)])];
}

function worldNamed(services: CommandServices, name: string): string | undefined {
  const known = knownWorlds(services);
  const world = worldMeant(name, (each) => known.includes(each));
  // No list of modded worlds exists, so those are taken on trust when they are spelt in full.
  const isModded = /^(world_-?\d+|(?!minecraft:)[\w.-]+:[\w./-]+)$/i.test(name);
  return isModded || known.includes(world) ? world : undefined;
}

/** With no name, the sender's own world. */
export function findWorld({ services, sender }: Context, name: string | undefined): string {
  if (name === undefined) return sender.player?.pose.world ?? OVERWORLD;
  const world = worldNamed(services, name);
  if (world) return world;
  throw new CommandError(
    `There is no world called "${name}". The worlds are ${knownWorlds(services).join(', ')}.`,
  );
}

function areaNamed({ model, sender }: Context, name: string): AreaZone | undefined {
  const all = model.areasNamed(name);
  const here = all.filter(({ parent }) => parent.world === sender.player?.pose.world);
  const [only, ...others] = here.length > 0 ? here : all;
  if (others.length === 0) return only;
  const choices = all.map(({ id, parent }) => `${id} (${parent.world})`).join(', ');
  throw new CommandError(`Several areas are called "${name}". Give the id instead: ${choices}.`);
}

function zoneById({ model }: Context, name: string): Zone | undefined {
  const zone = /^#?\d+$/.test(name) ? model.zone(Number(name.replace('#', ''))) : undefined;
  return zone?.kind === 'remote' ? undefined : zone;
}

export function findArea(context: Context, name: string): AreaZone {
  const zone = areaNamed(context, name) ?? zoneById(context, name);
  if (zone?.kind === 'area') return zone;
  if (/^\D/.test(name) && VANILLA_WORLD_NAMES.has(worldKey(name)))
    throw new CommandError(
      `${name} is a world, not an area. For a rule in all of it, write /p global zone ${name} deny NODE.`,
    );
  throw new CommandError(
    `There is no area called "${name}".${didYouMean(name, context.model.areas().map(zoneName))}`,
  );
}

/** A world that has no zone yet gets one, if the command changes anything in it. */
export function zoneIfAny(context: Context, name: string): Zone | undefined {
  const zone = areaNamed(context, name) ?? zoneById(context, name);
  if (zone) return zone;
  if (/^(server|_server_|global)$/i.test(name)) return context.model.server;
  const member = context.model.member(name);
  if (member) return member;
  if (context.model.local && /^server:/i.test(name)) {
    const servers = context.model.members().map((known) => known.name);
    throw new CommandError(
      `There is no server called "${name.slice(7)}". The servers are ${servers.join(', ')}.`,
    );
  }
  const world = /^\d+$/.test(name) ? undefined : worldNamed(context.services, name);
  return world ? context.draft.worldZone(world) : undefined;
}

/** With no name, the server. */
export function findZone(context: Context, name: string | undefined): Zone {
  if (name === undefined) return context.model.server;
  const zone = zoneIfAny(context, name);
  if (zone) return zone;
  const names = [...context.model.areas().map(zoneName), 'overworld', 'the_nether', 'the_end'];
  throw new CommandError(`There is no area or world called "${name}".${didYouMean(name, names)}`);
}

export function findProtectable(context: Context, name: string): Protectable {
  const zone = zoneIfAny(context, name);
  return zone?.kind === 'world' ? zone : findArea(context, name);
}

/** Where a zone keeps an audience's rules. The names of release aa24934 mean the same two, whatever their number. */
function audienceIn(zone: Zone, audience: Audience, name: string): SubjectRef {
  const generated = generatedIn(zone).filter((group) => audienceOf(group) === audience);
  const old =
    generated.find((group) => group.name.toLowerCase() === name.toLowerCase()) ??
    generated.find((group) => /^_[a-z]+_\d+$/i.test(group.name));
  return old ? refOf(old) : audience === 'visitors' ? VISITORS : TRUSTED;
}

export function findTarget(
  context: Context,
  { kind, name, zone }: Target,
): { subject: SubjectRef; zone: Zone } {
  const audience = kind === 'group' && zone !== undefined && audienceOf({ kind, name });
  if (audience) {
    const where = findProtectable(context, zone);
    return { subject: audienceIn(where, audience, name), zone: where };
  }
  const subject = kind === 'user' ? findPlayer(context, name) : refOf(findGroup(context, name));
  return { subject, zone: findZone(context, zone) };
}

export function onlinePlayer({ game }: CommandServices, { uuid }: PlayerRef): OnlinePlayer | undefined {
  return game?.players().find(({ actor }) => actor.uuid === uuid);
}

/** A player as they are now, or a stand-in for a plain member of a group. */
export function actorFor(services: CommandServices, subject: SubjectRef): Actor {
  if (subject.kind === 'player') {
    return onlinePlayer(services, subject)?.actor ?? { ...subject, opLevel: services.opLevelOf(subject) };
  }
  if (subject.name === OPS) return { opLevel: 4 };
  return subject.name === GUESTS || audienceOf(subject) ? {} : { groups: [subject.name] };
}
