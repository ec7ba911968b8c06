import { type AreaCommands, DIRECTIONS, FLAGS, type Trustee } from './area-command';
import type { Command } from './command';
import { after, oneOf, rule } from './rule';
import { coordinates, textEdit } from './shared-rules';
import { ARG } from './tokens';

const areaName = oneOf('areaName', ['area', 'zone']);
const shape = oneOf('shape', ['box', 'cylinder', 'ellipsoid']);
const crossing = oneOf('crossing', ['entry', 'exit'], () => 'fe.perm.zone.settings');
const direction = oneOf('direction', DIRECTIONS);

const trusting = oneOf('trusting', ['trust', 'untrust'], () => 'fe.perm.zone.protect');
const owning = oneOf('owning', ['add', 'remove']);
const flagName = oneOf('flagName', FLAGS);
const flagValue = oneOf('flagValue', ['allow', 'deny', 'clear']);

const flagSetting = rule('flagSetting', ($) => ({
  flag: $.call(flagName),
  value: $.maybe(1, () => ({ allow: true, deny: false, clear: null })[$.call(flagValue)]),
}));

type Outline = Pick<AreaCommands['defineArea'], 'shape' | 'corners' | 'polygon'>;

const boxed = rule<Outline>('boxed', ($) => ({
  shape: $.maybe(1, () => $.call(shape)),
  corners: $.maybe(2, () => ({
    from: $.call(coordinates),
    to: $.call(coordinates),
    world: $.maybe(3, () => $.arg(ARG.world)),
  })),
}));

const outline = rule<Outline>('outline', ($) =>
  $.choice<Outline>(1, [
    after($, 'polygon', undefined, () => ({
      shape: 'polygon',
      polygon: $.maybe(1, () => ({
        bottom: $.number(ARG.bottom),
        top: $.number(ARG.top),
        words: $.words(ARG.points),
      })),
    })),
    () => $.call(boxed),
  ]),
);

const trustee = rule('trustee', ($) =>
  $.choice<Trustee>(1, [
    after($, 'user', undefined, () => ({ player: $.arg(ARG.player) })),
    after($, 'group', undefined, () => ({ group: $.arg(ARG.group) })),
    // The first of these two takes every name. The second is here so that groups are offered too.
    () => ({ either: $.arg(ARG.player) }),
    () => ({ either: $.arg(ARG.group) }),
  ]),
);

export const areaCommand = rule('areaCommand', ($) => {
  $.call(areaName);
  return $.choice<Command>(1, [
    after($, 'define', 'fe.perm.zone.define', () => ({
      kind: 'defineArea',
      name: $.arg(ARG.name),
      ...$.call(outline),
    })),
    after($, 'redefine', 'fe.perm.zone.define', () => ({
      kind: 'defineArea',
      area: $.arg(ARG.area),
      ...$.call(outline),
    })),
    after($, 'delete', 'fe.perm.zone.delete', () => ({ kind: 'deleteArea', area: $.arg(ARG.area) })),
    after($, 'rename', 'fe.perm.zone.define', () => ({
      kind: 'renameArea',
      area: $.arg(ARG.area),
      name: $.arg(ARG.name),
    })),
    after($, 'list', 'fe.perm.zone.list', () => ({
      kind: 'listAreas',
      page: $.maybe(1, () => $.number(ARG.page)),
    })),
    after($, 'info', 'fe.perm.zone.info', () => ({
      kind: 'areaInfo',
      area: $.choice<string | undefined>(2, [
        after($, 'here', undefined, () => undefined),
        () => $.arg(ARG.area),
      ]),
    })),
    after($, 'select', 'fe.perm.zone.info', () => ({ kind: 'selectArea', area: $.arg(ARG.area) })),
    after($, 'show', 'fe.perm.zone.show', () => ({ kind: 'showArea', area: $.arg(ARG.area) })),
    after($, 'protect', 'fe.perm.zone.protect', () => ({ kind: 'protect', area: $.arg(ARG.area) })),
    after($, 'unprotect', 'fe.perm.zone.protect', () => ({ kind: 'unprotectArea', area: $.arg(ARG.area) })),
    () => ({
      kind: 'trust',
      trusted: $.call(trusting) === 'trust',
      area: $.arg(ARG.area),
      ...$.call(trustee),
    }),
    after($, 'owner', 'fe.perm.zone.owner', () => ({
      kind: 'owner',
      area: $.arg(ARG.area),
      owns: $.call(owning) === 'add',
      ...$.call(trustee),
    })),
    after($, 'flag', 'fe.perm.zone.protect', () => ({
      kind: 'areaFlag',
      area: $.arg(ARG.zone),
      ...$.maybe(3, () => $.call(flagSetting)),
    })),
    () => ({ kind: 'areaMessage', when: $.call(crossing), area: $.arg(ARG.area), text: $.call(textEdit) }),
    after($, 'priority', 'fe.perm.zone.settings', () => ({
      kind: 'areaPriority',
      area: $.arg(ARG.area),
      priority: $.maybe(2, () => $.number(ARG.priority)),
    })),
  ]);
});

/** Players type these with two slashes. The first is the one that every command has. */
export const selectionCommand = rule('selectionCommand', ($) =>
  $.choice<Command>(1, [
    after($, '/fewand', 'fe.core.pos.wand', () => ({ kind: 'wand' })),
    ...([1, 2] as const).map((corner) =>
      after<Command>($, `/fepos${corner}`, 'fe.core.pos.pos', () => ({
        kind: 'corner',
        corner,
        point: $.maybe(corner, () => $.call(coordinates)),
      })),
    ),
    after($, '/fepoly', 'fe.core.pos.pos', () => ({ kind: 'selectPolygon' })),
    // Where WorldEdit is installed, it keeps //expand and //desel.
    ...['/expand', '/feexpand'].map((name, index) =>
      after<Command>($, name, 'fe.core.pos.expand', () => ({
        kind: 'expand',
        blocks: $.number(ARG.blocks),
        direction: $.maybe(3 + index, () => $.call(direction)),
      })),
    ),
    after($, '/expandY', 'fe.core.pos.expandy', () => ({ kind: 'expandY' })),
    ...['/desel', '/fedesel'].map((name) =>
      after<Command>($, name, 'fe.core.pos.deselect', () => ({ kind: 'deselect' })),
    ),
  ]),
);
