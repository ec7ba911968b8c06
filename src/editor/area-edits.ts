import { KEYS } from '../permissions/nodes/nodes';
import { PROTECTION_FLAGS } from '../permissions/zones/flags';
import { MAX_POLYGON_POINTS, SHAPES, WORLD_EDGE } from '../permissions/zones/geometry';
import { ZONE_FLAGS } from '../permissions/zones/hazards';
import { type Input, Refusal } from './input';
import type { AreaEdit } from './messages';
import { lastArgument, sawOf, type Step } from './step';
import { worldWord } from './views/causes';

const FLAGS = [...PROTECTION_FLAGS, ...Object.keys(ZONE_FLAGS)];

function trustee(edit: Input): string {
  return `${edit.has('as') ? `${edit.choice('as', ['user', 'group'])} ` : ''}${edit.word('name')}`;
}

/** As `/area define` takes it. */
function outlineOf(edit: Input): string {
  const outline = edit.part('outline');
  const shape = outline.choice('shape', SHAPES);
  const [bottom, top] = [outline.integer('bottom'), outline.integer('top')];
  const points = outline.parts('points', MAX_POLYGON_POINTS).map((point) => ({
    x: point.integer('x', -WORLD_EDGE, WORLD_EDGE),
    z: point.integer('z', -WORLD_EDGE, WORLD_EDGE),
  }));
  const [from, to, third] = points;
  // With no points, the command would take the sender's selection in the game.
  if (shape === 'POLYGON' && !third) throw new Refusal(400, 'A polygon needs at least 3 points.');
  if (shape === 'POLYGON')
    return `polygon ${bottom} ${top} ${points.map(({ x, z }) => `${x},${z}`).join(' ')}`;
  if (!from || !to || third) throw new Refusal(400, 'That shape takes two corners.');
  return `${shape.toLowerCase()} ${from.x} ${bottom} ${from.z} ${to.x} ${top} ${to.z}`;
}

export const AREA_STEPS: Readonly<Record<AreaEdit['kind'], (edit: Input) => Step>> = {
  areaDefine: (edit) => ({
    line: `area define ${edit.word('name')} ${outlineOf(edit)} ${worldWord(edit.word('world'))}`,
  }),
  areaRedefine(edit) {
    const slot = `area redefine ${edit.word('area')}`;
    return { line: `${slot} ${outlineOf(edit)}`, slot };
  },
  areaRename: (edit) => ({ line: `area rename ${edit.word('area')} ${edit.word('name')}`, isBarrier: true }),
  areaPriority(edit) {
    const slot = `area priority ${edit.word('area')}`;
    return { line: `${slot} ${edit.integer('priority')}`, slot };
  },
  areaMessage(edit) {
    const [when, text] = [edit.choice('when', ['entry', 'exit']), lastArgument(edit.text('text'))];
    if (text.toLowerCase() === 'clear')
      throw new Refusal(400, 'By itself, "clear" removes a message. Put &r before it.');
    const slot = `area ${when} ${edit.word('area')}`;
    const saw = sawOf(edit, when === 'entry' ? KEYS.zoneEntry : KEYS.zoneExit);
    return { line: `${slot} ${text || 'clear'}`, slot, saw };
  },
  areaProtection: (edit) => ({
    line: `area ${edit.choice('action', ['protect', 'unprotect'])} ${edit.word('area')}`,
    isBarrier: true,
  }),
  areaFlag(edit) {
    const slot = `area flag ${edit.word('area')} ${edit.choice('flag', FLAGS)}`;
    return { line: `${slot} ${edit.choice('value', ['allow', 'deny', 'clear'])}`, slot };
  },
  areaTrust(edit) {
    const verb = edit.choice('action', ['add', 'remove']) === 'add' ? 'trust' : 'untrust';
    return { line: `area ${verb} ${edit.word('area')} ${trustee(edit)}` };
  },
  areaOwner: (edit) => ({
    line: `area owner ${edit.word('area')} ${edit.choice('action', ['add', 'remove'])} ${trustee(edit)}`,
  }),
  areaDelete: (edit) => ({ line: `area delete ${edit.word('area')}` }),
};
