import { type Command, LISTS } from './command';
import { after, oneOf, rule } from './rule';
import { groupList } from './shared-rules';
import { globalCommand, groupCommand, userCommand } from './subject-rules';
import { ARG } from './tokens';

const permName = oneOf('permName', ['p', 'perm', 'feperm', 'fep']);
const listName = oneOf('listName', LISTS, (what) => `fe.perm.list.${what}`);

const trackCommand = rule<Command>('trackCommand', ($) => {
  const name = $.arg(ARG.track);
  const groups = $.maybe(1, () =>
    $.choice<string[] | null>(1, [
      after($, 'set', 'fe.perm.track.edit', () => groupList($)),
      after($, 'delete', 'fe.perm.track.edit', () => null),
    ]),
  );
  return groups === undefined ? { kind: 'showTracks', name } : { kind: 'setTrack', name, groups };
});

export const permCommand = rule('permCommand', ($) => {
  $.call(permName);
  return $.choice<Command>(1, [
    () => $.call(userCommand),
    () => $.call(groupCommand),
    () => $.call(globalCommand),
    after($, 'list', undefined, () => ({ kind: 'list', what: $.call(listName) })),
    after($, 'test', 'fe.perm.test', () => ({ kind: 'test', node: $.arg(ARG.node) })),
    after($, 'explain', 'fe.perm.user', () => ({
      kind: 'explain',
      player: $.arg(ARG.player),
      node: $.arg(ARG.key),
      zone: $.maybe(
        1,
        after($, 'zone', undefined, () => $.arg(ARG.zone)),
      ),
    })),
    after($, 'why', 'fe.perm.debug', () => ({ kind: 'why', player: $.arg(ARG.player) })),
    after($, 'describe', 'fe.perm.describe', () => ({ kind: 'describe', node: $.arg(ARG.key) })),
    after($, 'preset', 'fe.perm.list.presets', () =>
      $.choice<Command>(2, [
        after($, 'list', undefined, () => ({ kind: 'listPresets' })),
        after($, 'info', undefined, () => ({ kind: 'presetInfo', id: $.arg(ARG.preset) })),
      ]),
    ),
    after($, 'debug', 'fe.perm.debug', () => ({
      kind: 'debug',
      filter: $.maybe(2, () => $.arg(ARG.filter)),
    })),
    after($, 'log', 'fe.perm.log', () => ({ kind: 'log', filter: $.maybe(3, () => $.rest(ARG.text)) })),
    after($, 'undo', 'fe.perm.undo', () => ({ kind: 'undo', id: $.maybe(4, () => $.arg(ARG.id)) })),
    after($, 'search', 'fe.perm.search', () => ({ kind: 'search', node: $.arg(ARG.key) })),
    after(
      $,
      'track',
      'fe.perm.track',
      () => $.maybe(5, () => $.call(trackCommand)) ?? { kind: 'showTracks' },
    ),
    after($, 'editor', 'fe.perm.editor', () => ({ kind: 'editor' })),
    after($, 'save', 'fe.perm.save', () => ({ kind: 'save' })),
    after($, 'reload', 'fe.perm.reload', () => ({ kind: 'reload' })),
    after($, 'help', undefined, () => ({ kind: 'help', subject: $.maybe(6, () => $.rest(ARG.subject)) })),
    after($, 'page', undefined, () => ({ kind: 'page', page: $.number(ARG.page) })),
  ]);
});
