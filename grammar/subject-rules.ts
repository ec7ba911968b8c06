import type { Command, SpawnEdit, SubjectAction, SubjectActions, Target } from './command';
import type { TextEdit } from './values';
import { withDuration } from './duration';
import { after, type Grammar, oneOf, type Rule, rule } from './rule';
import { coordinates, groupList, textEdit } from './shared-rules';
import { ARG } from './tokens';

const bedSwitch = oneOf('bedSwitch', ['enable', 'disable']);

const spawnEdit = rule<SpawnEdit>('spawnEdit', ($) =>
  $.choice<SpawnEdit>(1, [
    after($, 'here', undefined, () => ({ to: 'here' })),
    after($, 'clear', undefined, () => ({ to: 'clear' })),
    after($, 'bed', undefined, () => ({
      to: 'bed',
      enabled: $.maybe(1, () => $.call(bedSwitch) === 'enable'),
    })),
    () => ({ to: 'point', point: $.call(coordinates), world: $.maybe(2, () => $.arg(ARG.world)) }),
  ]),
);

const affixEdit = rule<TextEdit>('affixEdit', ($) =>
  $.choice<TextEdit>(1, [after($, 'set', undefined, () => $.rest(ARG.text)), () => $.call(textEdit)]),
);

function setRules(value: boolean | null, typed: readonly string[]): SubjectAction {
  const { words: nodes, duration } = withDuration(typed);
  return { kind: 'setRules', value, nodes, duration };
}

/** What players and groups have in common. Only the nodes differ, so one rule is made for each. */
function sharedAction(kind: Target['kind']): Rule<SubjectAction> {
  const node = (tail: string): string => `fe.perm.${kind}.${tail}`;
  const verdict = oneOf(`${kind}Verdict`, ['allow', 'deny', 'true', 'false'], () => node('perms'));
  const affix = oneOf(`${kind}Affix`, ['prefix', 'suffix'], () => node('fix'));
  return rule(`${kind}SharedAction`, ($) =>
    $.choice<SubjectAction>(1, [
      after($, 'perms', undefined, () => ({ kind: 'rules' })),
      () => setRules(['allow', 'true'].includes($.call(verdict)), $.words(ARG.node)),
      after($, 'clear', node('perms'), () => setRules(null, $.words(ARG.rule))),
      after($, 'value', node('perms'), () => ({
        kind: 'value',
        node: $.arg(ARG.key),
        text: $.maybe(1, () => $.rest(ARG.text)),
      })),
      after($, 'denydefault', node('perms'), () => ({ kind: 'denyDefault' })),
      () => ({ kind: 'affix', affix: $.call(affix), text: $.call(affixEdit) }),
      after($, 'spawn', node('spawn'), () => ({ kind: 'spawn', edit: $.maybe(2, () => $.call(spawnEdit)) })),
    ]),
  );
}

const sharedUserAction = sharedAction('user');
const sharedGroupAction = sharedAction('group');
const membershipVerb = oneOf('membershipVerb', ['add', 'remove', 'set'], () => 'fe.perm.user.perms');

const userAction = rule('userAction', ($) =>
  $.choice<SubjectAction>(1, [
    after($, 'group', undefined, () => ({
      kind: 'membership',
      edit: $.maybe(1, () => {
        const how = $.call(membershipVerb);
        const { words: groups, duration } = withDuration(groupList($));
        return { how, groups, duration };
      }),
    })),
    () => $.call(sharedUserAction),
  ]),
);

const trackVerb = oneOf('trackVerb', ['promote', 'demote'], (verb) => `fe.perm.user.${verb}`);

const trackAction = rule<SubjectAction>('trackAction', ($) => ({
  kind: 'moveOnTrack',
  step: $.call(trackVerb) === 'promote' ? 1 : -1,
  track: $.arg(ARG.track),
}));

const copyVerb = oneOf('copyVerb', ['rename', 'clone'], (verb) => `fe.perm.group.${verb}`);

const EDIT_GROUP = 'fe.perm.group.perms';
const link = oneOf('link', ['include', 'parent'], () => EDIT_GROUP);
const linkVerb = oneOf('linkVerb', ['add', 'remove']);

const presetVerb = oneOf('presetVerb', ['inherit', 'remove', 'copy']);

const linkEdit = rule('linkEdit', ($) =>
  $.choice<SubjectActions['inherit']['edit']>(1, [
    () => ({ how: $.call(linkVerb), group: $.arg(ARG.group) }),
    after($, 'clear', undefined, () => ({ how: 'clear' })),
  ]),
);

/** What only makes sense for a whole group, in no one zone. */
const groupAction = rule('groupAction', ($) =>
  $.choice<SubjectAction>(1, [
    after($, 'users', undefined, () => ({ kind: 'members' })),
    after($, 'preset', EDIT_GROUP, () => ({
      kind: 'usePreset',
      how: $.call(presetVerb),
      id: $.arg(ARG.preset),
    })),
    after($, 'create', EDIT_GROUP, () => ({ kind: 'createGroup' })),
    after($, 'delete', EDIT_GROUP, () => ({ kind: 'deleteGroup' })),
    () => ({ kind: 'copyGroup', keepsOriginal: $.call(copyVerb) === 'clone', name: $.arg(ARG.name) }),
    after($, 'priority', EDIT_GROUP, () => ({
      kind: 'groupPriority',
      priority: $.maybe(1, () => {
        $.maybe(2, () => $.word('set'));
        return $.number(ARG.priority);
      }),
    })),
    () => ({ kind: 'inherit', link: $.call(link), edit: $.maybe(3, () => $.call(linkEdit)) }),
  ]),
);

function subjectCommand(
  $: Grammar,
  subject: Target,
  inAnyZone: Rule<SubjectAction>,
  ...serverWide: Rule<SubjectAction>[]
): Command {
  const withAction = (target: Target, action?: SubjectAction): Command => ({
    ...(action ?? { kind: 'info' }),
    target,
  });
  const command = $.maybe(1, () =>
    $.choice<Command>(1, [
      ...[inAnyZone, ...serverWide].map((action) => () => withAction(subject, $.call(action))),
      after($, 'zone', undefined, () =>
        withAction(
          { ...subject, zone: $.arg(ARG.zone) },
          $.maybe(2, () => $.call(inAnyZone)),
        ),
      ),
    ]),
  );
  return command ?? withAction(subject);
}

export const userCommand = rule('userCommand', ($) => {
  $.word('user', 'fe.perm.user');
  return subjectCommand($, { kind: 'user', name: $.arg(ARG.player) }, userAction, trackAction);
});

export const groupCommand = rule('groupCommand', ($) => {
  $.word('group', 'fe.perm.group');
  return subjectCommand($, { kind: 'group', name: $.arg(ARG.group) }, sharedGroupAction, groupAction);
});

export const globalCommand = rule('globalCommand', ($) => {
  $.word('global', 'fe.perm.group');
  return subjectCommand($, { kind: 'group', name: '_ALL_' }, sharedGroupAction);
});
