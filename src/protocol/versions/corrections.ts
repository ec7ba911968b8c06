import {
  type Amendment,
  holder,
  list,
  optional,
  renumber,
  setComponents,
  setField,
  setType,
  struct,
  type WireType,
} from './amendments';

const FOOD = { nutrition: 'varint', saturationModifier: 'f32', canAlwaysEat: 'bool', secondsToEat: 'f32' };
const FOOD_EFFECTS = list(struct({ effect: 'ItemPotionEffect', probability: 'f32' }));

function oldTrimMaterial(overrideKey: string): WireType {
  return struct({
    ...{ assetName: 'string', ingredientId: 'varint', itemModelIndex: 'f32' },
    overrideArmorAssets: list(struct({ key: overrideKey, value: 'string' })),
    description: 'anonymousNbt',
  });
}

/** Where minecraft-data 3.119 is wrong about a packet. Sources are classes of ViaVersion and Minestom. */
export const CORRECTIONS: readonly Amendment[] = [
  {
    releases: ['1.20.5', '1.21.2'],
    source: 'ViaVersion PotionContents and Instrument1_20_5: a name and a description came in 1.21.2',
    edits: [
      setComponents({
        potion_contents: struct({
          potionId: optional('varint'),
          customColor: optional('i32'),
          customEffects: list('ItemPotionEffect'),
        }),
      }),
      setType(
        'InstrumentData',
        struct({ soundEvent: 'ItemSoundHolder', useDuration: 'varint', range: 'f32' }),
      ),
    ],
  },
  {
    releases: ['1.20.5', '1.21'],
    source: 'ViaVersion FoodProperties1_20_5',
    edits: [setComponents({ food: struct({ ...FOOD, effects: FOOD_EFFECTS }) })],
  },
  {
    releases: ['1.21', '1.21.2'],
    source: 'ViaVersion FoodProperties1_20_5',
    edits: [
      setComponents({ food: struct({ ...FOOD, usingConvertsTo: optional('Slot'), effects: FOOD_EFFECTS }) }),
    ],
  },
  {
    releases: ['1.20.5', '1.21.2'],
    source: 'ViaVersion ArmorTrimMaterial',
    edits: [setType('ArmorTrimMaterial', oldTrimMaterial('varint'))],
  },
  {
    releases: ['1.21.2', '1.21.4'],
    source: 'ViaVersion ArmorTrimMaterial, BannerPattern and StructuredDataKey',
    edits: [
      setType('ArmorTrimMaterial', oldTrimMaterial('string')),
      setField(
        'BannerPatternLayer',
        'pattern',
        holder(struct({ assetId: 'string', translationKey: 'string' })),
      ),
      setComponents({ custom_model_data: 'varint' }),
    ],
  },
  {
    releases: ['1.20.5'],
    source:
      'ViaVersion StatePropertyMatcher, BlockPredicate and FilterableComponent: each has a flag before it',
    edits: [
      setField('ItemBlockProperty', 'minValue', optional('string')),
      setField('ItemBlockProperty', 'maxValue', optional('string')),
      setField('ItemBlockPredicate', 'nbt', optional('anonymousNbt')),
      setField('ItemWrittenBookPage', 'filteredContent', optional('anonymousNbt')),
    ],
  },
  {
    releases: ['1.21.5', '1.21.6'],
    source: 'Minestom PacketRegistry: 0x3C and 0x3D are the other way round',
    edits: [
      renumber('play.toServer.packet', 'spectate', (names) =>
        names.with(0x3c, 'spectate').with(0x3d, 'test_instance_block_action'),
      ),
    ],
  },
  {
    releases: ['1.21.5'],
    source: 'ViaVersion PaintingVariant',
    edits: ['width', 'height'].map((name) => setField('EntityMetadataPaintingVariant', name, 'varint')),
  },
  {
    releases: ['1.21.5', '1.21.11'],
    source: 'ViaVersion DataComponentPredicate',
    edits: [
      setField(
        'DataComponentMatchers',
        'partialMatchers',
        list(struct({ type: 'varint', test: 'anonymousNbt' })),
      ),
    ],
  },
  {
    releases: ['1.21.11'],
    source: 'ViaVersion DataComponentPredicate',
    edits: [
      setField(
        'DataComponentMatchers',
        'partialMatchers',
        list(struct({ isPredicateType: 'bool', type: 'varint', test: 'anonymousNbt' })),
      ),
    ],
  },
  {
    releases: ['1.21.9'],
    source: 'ViaVersion Bee: the type of entity comes before its data',
    edits: [setField('SlotComponent', 'nbtData', struct({ type: 'varint', data: 'anonymousNbt' }))],
  },
  {
    releases: ['26.1'],
    source:
      'ViaVersion StructuredDataKey and Minestom DataComponents: holders and sets, with no name in their place',
    edits: [
      setComponents({
        instrument: holder('InstrumentData'),
        jukebox_playable: holder('JukeboxSongData'),
        provides_trim_material: holder('ArmorTrimMaterial'),
        ...{ damage_resistant: 'IDSet', provides_banner_patterns: 'IDSet', damage_type: 'varint' },
        ...{
          'chicken/variant': 'varint',
          'chicken/sound_variant': 'varint',
          'zombie_nautilus/variant': 'varint',
        },
      }),
      setField('SlotComponent', 'bypassedBy', optional('IDSet')),
    ],
  },
];
