import protocol from 'minecraft-protocol';

/** A packet that is not whole is left as it is, so that no fault of ours is hidden. */
function rewrite(version, state, bytes, change) {
  const serializer = protocol.createSerializer({ state, version, isServer: true });
  try {
    const { data } = protocol.createDeserializer({ state, version }).parsePacketBuffer(Buffer.from(bytes));
    if (!serializer.createPacketBuffer(data).equals(bytes)) return bytes;
    return serializer.createPacketBuffer({ ...data, params: { ...data.params, ...change(data.params) } });
  } catch (error) {
    if (error.partialReadError) return bytes;
    throw error;
  }
}

const TAGS_THAT_1_21_1_KNOWS = /:(block|item|fluid|entity_type|game_event|enchantment)$/;

/**
 * The right packets that Minestom cannot read. None is skipped: `change` takes out the one value that it trips on,
 * and it has to read the rest. Each is one that Minestom for 1.21.4 reads as it is.
 */
export const MISREADINGS = [
  {
    // Its JoinGamePacket reads -1 in the same field, and vanilla sends -1 in minecraft-packets' captures of 1.20.1.
    what: 'a respawn with no previous game mode',
    versions: ['1.20.4', '1.21.1'],
    packet: 'respawn',
    fault: /Unknown game mode id: -1$/,
    change: ({ worldState }) => ({ previousGamemode: 0, worldState: { ...worldState, previousGamemode: 0 } }),
  },
  {
    // Its Potion reads a byte. ViaVersion turns that byte into a VarInt between 1.20.3 and 1.20.5.
    what: "an effect's amplifier above 127",
    versions: ['1.21.1'],
    packet: 'entity_effect',
    fault: /^\d+ bytes are left over$/,
    change: ({ amplifier }) => ({ amplifier: Math.min(amplifier, 127) }),
  },
  {
    // Its Tag.BasicType lacks biomes, whose tags vanilla's own wolf variants refer to.
    what: 'the tags of a registry that it has no name for',
    versions: ['1.21.1'],
    packet: 'tags',
    fault: /Tag type could not be resolved$/,
    change: ({ tags }) => ({ tags: tags.filter(({ tagType }) => TAGS_THAT_1_21_1_KNOWS.test(tagType)) }),
  },
];

/** Gives the `fault` that Minestom finds in a packet, apart from the listed `misreading` if it met one. */
export async function judge(minestom, version, { state, name, bytes }) {
  const fault = await minestom.read(state, bytes);
  const misreading = MISREADINGS.find(
    (one) => one.versions.includes(version) && one.packet === name && one.fault.test(fault),
  );
  if (!misreading) return { fault };
  return { misreading, fault: await minestom.read(state, rewrite(version, state, bytes, misreading.change)) };
}
