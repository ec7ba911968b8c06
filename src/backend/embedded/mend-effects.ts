import type { Vec3 } from 'vec3';
import { isLiving } from './mend-entities';
import { type Loose, type Mend, type Player, type Server, since, UserError } from './squid';

/** flying-squid knows sounds by the names that they had in 1.8. */
const SOUNDS: Readonly<Record<string, string>> = {
  'game.player.hurt': 'entity.player.hurt',
  'random.pop': 'entity.item.pickup',
  'dig.stone': 'block.stone.place',
  'dig.grass': 'block.grass.place',
  'dig.wood': 'block.wood.place',
  'dig.cloth': 'block.wool.place',
};
const EARSHOT = 32;
const FULL_RESISTANCE = 4;
/** What flying-squid's /kill deals. */
const FATAL = 20;
const PARTICLES_WITH_DATA =
  /^(block.*|dust(_color_transition|_pillar)?|falling_?dust|iconcrack|item|entity_effect|sculk_charge|shriek|trail|vibration)$/;

/** By name, since minecraft-data has wrong or no sound ids for many versions. */
function playSound(
  server: Server,
  asked: string,
  world: Loose,
  position: Vec3 | null,
  options: Loose = {},
): void {
  const name = Object.hasOwn(SOUNDS, asked) ? (SOUNDS[asked] as string) : asked;
  if (!/^([a-z0-9_.-]+:)?[a-z0-9_./-]+$/.test(name))
    throw new UserError(`${name} is not the name of a sound.`);
  const soundName = since(server, '1.13') ? name : name.replace('block.wool.', 'block.cloth.');
  const listeners: Player[] = [
    options.whitelist ?? server.getNearby({ world, position, radius: EARSHOT }),
  ].flat();
  for (const listener of listeners) {
    const { x, y, z } = (position ?? listener.position).scaled(8).floored();
    listener._client.write(since(server, '1.19.3') ? 'sound_effect' : 'named_sound_effect', {
      ...{ soundName, sound: { data: { soundName } }, soundCategory: 0, x, y, z, seed: 0n },
      ...{ volume: options.volume || 1, pitch: options.pitch || 1 },
    });
  }
}

function checkPotionEffects(entity: Loose, server: Server): void {
  const { addEffect } = entity;
  entity.addEffect = (id: number, options: Loose) => {
    if (!server.registry.effects[id]) throw new UserError(`There is no effect ${id}.`);
    if (!isLiving(entity)) return false;
    // The timer of the effect that this replaces would end it early.
    clearTimeout(entity.effects[id]?.timeout);
    return addEffect(id, { ...options, override: true });
  };
  // The flag invincible rests on this one effect.
  const { takeDamage } = entity;
  entity.takeDamage = (hit: Loose) => {
    const resistance = entity.effects[server.registry.effectsByName.Resistance.id];
    if (!(resistance?.amplifier >= FULL_RESISTANCE) || hit.damage >= FATAL) takeDamage(hit);
  };
}

/** Sounds, particles and potion effects, of which a client must be sent only those that exist. */
export const effects: Mend = {
  server(server) {
    server.playSound = playSound.bind(undefined, server);
    server.playSoundId = (id: number, ...rest: unknown[]) =>
      server.playSound(server.registry.sounds[id].name, ...rest);
    const { emitParticle } = server;
    server.emitParticle = (id: number, ...rest: unknown[]) => {
      const name = server.registry.particles[id]?.name;
      if (!name || PARTICLES_WITH_DATA.test(name))
        throw new UserError(`The embedded world cannot show particle ${id}.`);
      emitParticle(id, ...rest);
    };
    server.on('newEntity', (entity: Loose) => checkPotionEffects(entity, server));
  },
};
