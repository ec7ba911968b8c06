import { comp, int, list } from 'prismarine-nbt';
import { type Loose, type Mend, type Server, since, withoutNamespace } from './squid';
import { tagsPacket } from './tags';

const BIOMES = 'minecraft:worldgen/biome';

/** minecraft-data has an older release's registries for some versions, and chunks use the version's own ids. */
function renumberBiomes(server: Server, codec: Loose): void {
  const { biomesArray, biomesByName } = server.registry;
  if (!since(server, '1.20.5')) {
    for (const { name, id } of codec.value[BIOMES].value.value.value.value)
      id.value = biomesByName[withoutNamespace(name.value)].id;
    return;
  }
  const values = new Map<string, Loose>(codec[BIOMES].entries.map(({ key, value }: Loose) => [key, value]));
  codec[BIOMES].entries = biomesArray.map(({ name }: Loose) => ({
    key: `minecraft:${name}`,
    value: values.get(`minecraft:${name}`) ?? values.get('minecraft:plains'),
  }));
}

/** From 1.21.4, a client does not join unless each biome's music is a weighted list. */
function listMusic(codec: Loose): void {
  for (const { value: biome } of codec[BIOMES].entries) {
    const effects = biome.value.effects.value;
    if (effects.music?.type === 'compound')
      effects.music = list(comp([{ data: effects.music, weight: int(1) }]));
  }
}

/** The registries and tags that a client is given as it joins. */
export const registries: Mend = {
  server(server) {
    // minecraft-protocol sends this same object.
    const codec = server.registry.loginPacket?.dimensionCodec;
    if (since(server, '1.16.2')) renumberBiomes(server, codec);
    if (since(server, '1.21.4')) listMusic(codec);
    if (since(server, '1.13')) server.tags = tagsPacket(server);
    if (!since(server, '1.20.2')) return;
    server._server.on('connection', (client: Loose) => {
      const write = client.write.bind(client);
      client.write = (name: string, packet: Loose) => {
        // flying-squid sends one version's tags to all, and before the registries that they belong to.
        if (name === 'finish_configuration') write('tags', server.tags);
        if (name !== 'tags') write(name, packet);
      };
    });
  },
};
