import minecraftData from 'minecraft-data';
import { insist } from './fault.mjs';

export const bare = (name) => name.replace(/^minecraft:/, '');

const FLUIDS = ['empty', 'flowing_water', 'water', 'flowing_lava', 'lava'].map((name) => ({ name }));
/** minecraft-data calls every entity a mob before 1.17. */
const NOT_LIVING_BEFORE_1_17 =
  /^(area_effect_cloud|.*arrow|boat|.*minecart|.*fireball|egg|end(er)?_crystal|ender_pearl|evo.*_fangs|.*_(orb|bottle)|eye_of_ender.*|falling_block|fire.*_rocket|fishing_.*|item|item_frame|leash_knot|lightning_bolt|llama_spit|painting|potion|shulker_bullet|snowball|tnt|trident|wither_skull)$/;
/** From 1.17 its groups are right, apart from these. */
const MISFILED = /_display$|^interaction$|^ender_dragon$|^marker$/;

/** The ids and names that are built into a version's client. */
export class GameIds {
  constructor(version) {
    this.version = version;
    this.data = minecraftData(version);
    const { blocks, items, entities, particles, effects } = this.data;
    this.builtIn = {
      ...{ block: blocks, item: items, entity_type: entities, fluid: FLUIDS },
      ...{ particle: particles, effect: effects },
    };
  }

  since(release) {
    return this.data.version.version >= minecraftData.versionsByMinecraftVersion.pc[release].version;
  }

  /** The entry with an id, which must exist. */
  entry(registry, id) {
    // Before 1.13, minecraft-data leaves air out of the items.
    const entry = this.builtIn[registry][id] ?? (registry === 'item' && id === 0 && { name: 'air' });
    insist(entry, `there is no ${registry} ${id}`);
    return entry;
  }

  get stateCount() {
    return (this.knownStates ??= this.data.blocksArray.at(-1).maxStateId + 1);
  }

  checkState(state) {
    const block = this.since('1.13') ? this.data.blocksByStateId[state] : this.data.blocks[state >> 4];
    insist(block, `there is no block state ${state}`);
  }

  isAir(state) {
    return state === 0 || /^(void|cave)_air$/.test(this.data.blocksByStateId[state]?.name);
  }

  checkItem(slot) {
    if (!slot || slot.present === false || slot.blockId === -1 || slot.itemCount === 0) return;
    this.entry('item', slot.itemId ?? slot.blockId);
    insist(slot.itemCount > 0, `a stack has ${slot.itemCount} items`);
  }

  /** Before 1.14, mobs and other entities are numbered apart. */
  entityType(id, isObject) {
    if (this.since('1.14')) return this.entry('entity_type', id);
    const entry = (isObject ? this.data.objects : this.data.mobs)[id];
    insist(entry, `there is no ${isObject ? 'object' : 'mob'} type ${id}`);
    return entry;
  }

  isLiving({ name, type }) {
    if (!this.since('1.17')) return !NOT_LIVING_BEFORE_1_17.test(name);
    return MISFILED.test(name) ? name === 'ender_dragon' : !['other', 'projectile'].includes(type);
  }

  /** minecraft-data lacks some versions' sounds, or has an older list, so the next release's count too. */
  get soundLists() {
    const releases = minecraftData.supportedVersions.pc.filter((name) => /^[\d.]+$/.test(name));
    const lists = [];
    for (const release of releases.slice(releases.indexOf(this.data.version.minecraftVersion))) {
      const list = minecraftData(release).soundsArray;
      if (list && !lists.includes(list)) lists.push(list);
      if (lists.length === 2 || (list && this.version !== '1.19.4')) break;
    }
    return lists;
  }

  checkSoundId(id) {
    this.soundCount ??= Math.max(...this.soundLists.map(({ length }) => length));
    insist(id >= 0 && id < this.soundCount, `there is no sound ${id}`);
  }

  checkSoundName(name) {
    checkIdentifier(name);
    this.soundNames ??= new Set(this.soundLists.flat().map((sound) => sound.name));
    // Another namespace is a resource pack's.
    insist(bare(name).includes(':') || this.soundNames.has(bare(name)), `there is no sound ${name}`);
  }
}

export function checkIdentifier(name) {
  insist(/^([a-z0-9_.-]*:)?[a-z0-9_./-]+$/.test(name), `"${name}" is not an identifier`);
}
