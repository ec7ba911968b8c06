import type { GameMode } from './types';

export const EFFECT_KEYS = {
  gameMode: 'fe.protection.gamemode',
  damage: 'fe.protection.zone.damage',
  potion: 'fe.protection.zone.potion',
  command: 'fe.protection.zone.command',
} as const;

export interface Potion {
  readonly effect: string;
  readonly seconds: number;
  readonly amplifier: number;
}

const GAME_MODES: readonly GameMode[] = ['survival', 'creative', 'adventure', 'spectator'];
/** By the numbers that ForgeEssentials uses, from 1. */
export const EFFECTS =
  `speed slowness haste mining_fatigue strength instant_health instant_damage jump_boost nausea regeneration
  resistance fire_resistance water_breathing invisibility blindness night_vision hunger weakness poison wither health_boost
  absorption saturation glowing levitation luck unluck`.split(/\s+/);

/** Takes a name, its first letter or its number. */
export function parseGameMode(text: string): GameMode | undefined {
  const word = text.trim().toLowerCase();
  return /^\d$/.test(word)
    ? GAME_MODES[Number(word)]
    : GAME_MODES.find((mode) => mode === word || mode[0] === word);
}

/** Reads a list of `EFFECT_SECONDS_AMPLIFIER`, such as `speed_10_1,16_30`. */
export function parsePotions(text: string): Potion[] | undefined {
  const potions = text.split(',').map((item) => {
    const [, name = '', seconds, amplifier = 0] =
      /^(?:minecraft:)?(\d+|[a-z_]+?)_(\d{1,6})(?:_(\d{1,3}))?$/.exec(item.trim().toLowerCase()) ?? [];
    const effect = /^\d/.test(name) ? EFFECTS[Number(name) - 1] : name;
    return effect ? { effect, seconds: Number(seconds), amplifier: Number(amplifier) } : undefined;
  });
  return potions.every((potion) => potion !== undefined) ? potions : undefined;
}

/** Why a zone effect's value will do nothing, if it will not. */
export function effectDoubt(key: string, value: string): string | undefined {
  if (value === '') return undefined;
  if (key === EFFECT_KEYS.gameMode && !parseGameMode(value) && value !== '-1')
    return `${key} must be one of ${GAME_MODES.join(', ')}`;
  if (key === EFFECT_KEYS.potion && !parsePotions(value))
    return `${key} must be a list of EFFECT_SECONDS_AMPLIFIER, such as speed_10_1`;
  const isNumber = key === EFFECT_KEYS.damage || /^fe\.protection\.zone\.\w+\.interval$/.test(key);
  return isNumber && !/^\d{1,9}(\.\d+)?$/.test(value) ? `${key} must be a number` : undefined;
}
