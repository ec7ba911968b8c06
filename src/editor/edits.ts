import { KEYS, nodeKey } from '../permissions/nodes/nodes';
import { AREA_STEPS } from './area-edits';
import type { Input } from './input';
import type { Edit } from './messages';
import { lastArgument, sawOf, type Step } from './step';

const AFFIXES: ReadonlyMap<string, string> = new Map([
  [KEYS.prefix, 'prefix'],
  [KEYS.suffix, 'suffix'],
]);

function subject(edit: Input): string {
  const { kind, name } = edit.who();
  return `p ${kind} ${name}`;
}

function target(edit: Input): string {
  return edit.has('zone') ? `${subject(edit)} zone ${edit.word('zone')}` : subject(edit);
}

function duration(edit: Input): string {
  return edit.has('lasts') ? ` for ${edit.word('lasts')}` : '';
}

function ruleStep(edit: Input, tail: string): Step {
  const [start, node] = [target(edit), edit.node()];
  return { line: `${start} ${tail}`, slot: `${start} ${nodeKey(node)}`, node, saw: sawOf(edit, node) };
}

function listStep(edit: Input, start: string, tail = ''): Step {
  const [action, group] = [edit.choice('action', ['add', 'remove']), edit.word('group')];
  return { line: `${start} ${action} ${group}${tail}`, slot: `${start} ${group}` };
}

const STEPS: Readonly<Record<Edit['kind'], (edit: Input) => Step>> = {
  rule: (edit) =>
    ruleStep(edit, `${edit.choice('value', ['allow', 'deny', 'clear'])} ${edit.node()}${duration(edit)}`),
  property(edit) {
    const [node, text] = [edit.node(), lastArgument(edit.text('text'))];
    const affix = AFFIXES.get(nodeKey(node));
    if (affix) return ruleStep(edit, text ? `${affix} set ${text}` : `${affix} clear`);
    return ruleStep(edit, text ? `value ${node} ${text}` : `clear ${node}`);
  },
  membership: (edit) => listStep(edit, `${target(edit)} group`, duration(edit)),
  link: (edit) => listStep(edit, `${subject(edit)} ${edit.choice('link', ['parent', 'include'])}`),
  role(edit) {
    const verb = edit.choice('action', ['add', 'remove']) === 'add' ? 'assign' : 'remove';
    const pair = `${edit.who().name} ${edit.word('role')}`;
    return { line: `role ${verb} ${pair}`, slot: `role ${pair}` };
  },
  group: (edit) => ({ line: `${subject(edit)} ${edit.choice('action', ['create', 'delete'])}` }),
  priority(edit) {
    const slot = `${subject(edit)} priority`;
    return { line: `${slot} ${edit.integer('priority')}`, slot };
  },
  groupCopy: (edit) => ({
    line: `${subject(edit)} ${edit.choice('action', ['rename', 'clone'])} ${edit.word('name')}`,
    isBarrier: true,
  }),
  track(edit) {
    const [slot, groups] = [`p track ${edit.word('track')}`, edit.words('groups')];
    if (groups.length === 0) return { line: `${slot} delete`, slot, isRemoval: true };
    return { line: `${slot} set ${groups.join()}`, slot };
  },
  trackMove: (edit) => ({
    line: `${subject(edit)} ${edit.choice('action', ['promote', 'demote'])} ${edit.word('track')}`,
    isBarrier: true,
  }),
  ...AREA_STEPS,
};

/** The page never sends a command line, so it can ask for nothing but these edits. */
export function stepOf(edit: Input): Step {
  return STEPS[edit.choice('kind', Object.keys(STEPS) as Edit['kind'][])](edit);
}
