import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { type Loose, type Server, since, withoutNamespace } from './squid';

/** A release's tags that differ from the release before: members' names, by "registry name". */
interface TagChanges {
  readonly since: string;
  readonly tags: Readonly<Record<string, string>>;
}

const TABLE = join(dirname(require.resolve('zonewarden/package.json')), 'data', 'tags.json');
const FLUIDS = ['empty', 'flowing_water', 'water', 'flowing_lava', 'lava'];

const idsByName = (entries: Loose[]): Map<string, number> =>
  new Map(entries.map(({ name, id }) => [name, id]));
const idsInOrder = (names: string[]): Map<string, number> => new Map(names.map((name, id) => [name, id]));

/** The registries whose ids are known: those built into the client, and from 1.20.5 those that we declare. */
function registryIds(server: Server): Map<string, Map<string, number>> {
  const { blocksArray, itemsArray, entitiesArray, loginPacket } = server.registry;
  const declared = since(server, '1.20.5') ? Object.values<Loose>(loginPacket.dimensionCodec) : [];
  return new Map([
    ['block', idsByName(blocksArray)],
    ['item', idsByName(itemsArray)],
    ['entity_type', idsByName(entitiesArray)],
    ['fluid', idsInOrder(FLUIDS)],
    ['game_event', new Map()],
    ...declared.map(
      ({ id, entries }) =>
        [withoutNamespace(id), idsInOrder(entries.map(({ key }: Loose) => withoutNamespace(key)))] as const,
    ),
  ]);
}

/**
 * The game's tags, with this version's ids. A client needs them to climb, swim and dig, and from 1.16 to 1.18.1
 * and from 1.21 it does not join if one is missing. A tag that it does not know does no harm.
 */
export function tagsPacket(server: Server): Loose {
  const table = JSON.parse(readFileSync(TABLE, 'utf8')) as TagChanges[];
  const current = new Map(
    table.flatMap((line) => (since(server, line.since) ? Object.entries(line.tags) : [])),
  );
  const registries = [...registryIds(server)].map(([registry, ids]) => ({
    tagType: `minecraft:${registry}`,
    tags: [...current]
      .filter(([key]) => key.startsWith(`${registry} `))
      .map(([key, members]) => ({
        tagName: `minecraft:${key.slice(registry.length + 1)}`,
        entries: members.split(' ').flatMap((name) => ids.get(name) ?? []),
      })),
  }));
  const [blockTags, itemTags, entityTags, fluidTags] = registries.map(({ tags }) => tags);
  return {
    blockTags,
    itemTags,
    entityTags,
    fluidTags,
    tags: registries.filter(({ tags }) => tags.length > 0),
  };
}
