import { didYouMean } from '../../permissions/nodes/nearest';
import { BUILDING } from '../../permissions/zones/protection';
import { KNOCKBACK } from '../../permissions/nodes/search-keys';
import { Catalog, thing as thingNamed } from '../../protocol/versions/catalog';
import { isFixture } from '../../protocol/versions/entity-materials';
import { entityTypes } from '../../protocol/view/entities';
import type { GameVersion } from '../../protocol/versions/game-version';
import { materialOf } from '../../protocol/versions/item-materials';
import { StatementError, type Verb } from './statement';

/** A node, and the answer that it must have for an action to go through. */
export type Need = readonly [node: string, allowed: boolean];

const needs = (...nodes: string[]): Need[] => nodes.map((node) => [`fe.protection.${node}`, true]);

/** The nodes that the gateway's guards ask about for an action. */
export function needsOf(verb: Exclude<Verb, 'run'>, typed: string, version: GameVersion): Need[] {
  if (verb === 'build') return BUILDING.map((node) => [node, true]);
  if (verb === 'enter') return [[KNOCKBACK, false]];
  if (verb === 'chat') return [['fe.chat.chat', true]];
  if (verb === 'fight' || verb === 'sleep') return needs(verb === 'fight' ? 'pvp' : verb);

  const catalog = Catalog.of(version);
  const name = typed
    .toLowerCase()
    .replace(/^minecraft:/, '')
    .replaceAll(' ', '_');
  const names = {
    block: catalog.blockNames.map((block) => block.name),
    item: catalog.itemNames.map((item) => item.name),
    entity: [...entityTypes(version).values()].map((entity) => entity.name),
  };
  // What a mod adds is in no list, so it is taken on trust when it is spelt in full.
  const isModded = /^[\w-]+:[\w./-]+$/.test(name);
  const path = isModded ? name.replace(':', '.') : `minecraft.${name}`;
  const is = (kind: keyof typeof names): boolean => isModded || names[kind].includes(name);
  const require = (...kinds: (keyof typeof names)[]): void => {
    if (kinds.some(is)) return;
    const guess = didYouMean(
      name,
      kinds.flatMap((kind) => names[kind]),
    );
    throw new StatementError(
      `Minecraft ${version.name} has no ${kinds.join(' or ')} called ${name}.${guess}`,
    );
  };
  const using = needs(`use.${path}`, `exist.${path}`, `inventory.${path}`);
  switch (verb) {
    case 'break':
      require('block');
      return needs(`break.${path}`);
    case 'place': {
      const placed = is('item') && !isModded ? materialOf(catalog, thingNamed(name))?.places : undefined;
      if (!placed) require('block');
      return [...needs(`place.${placed?.path ?? path}`), ...(is('item') ? using : [])];
    }
    case 'hit':
      require('entity');
      return needs(`damageto.${name}`, ...(isFixture(name) ? [`break.${path}`] : []));
    case 'open':
    case 'use':
      require(...(['block', 'entity'] as const), ...(verb === 'use' ? (['item'] as const) : []));
      if (verb === 'use' && is('item') && !names.block.includes(name)) return using;
      return needs(is('block') ? `interact.${path}` : `interact.entity.${name}`);
    case 'craft':
    case 'carry':
      require('item');
      return verb === 'craft' ? needs(`craft.${path}`) : using.slice(1);
  }
}
