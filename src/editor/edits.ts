import { KEYS, nodeKey } from '../permissions/nodes/nodes';
import { PROTECTION_FLAGS } from '../permissions/zones/flags';
import { type Input, Refusal } from './input';
import type { Edit } from './messages';

/** An edit of the page's, as a command. */
export interface Step {
  readonly line: string;
  /** A later step with the same slot takes this one's place. */
  readonly slot?: string;
  /** The value that the page showed for the rule that it writes; empty for none. */
  readonly saw?: { readonly key: string; readonly value: string };
}

const AFFIXES: ReadonlyMap<string, string> = new Map([
  [KEYS.prefix, 'prefix'],
  [KEYS.suffix, 'suffix'],
]);

/** Text as the last argument of a command, which gives it back exactly. */
function lastArgument(text: string): string {
  if (text.startsWith(' ') || text.endsWith(' ')) return `"${text}"`;
  if (text !== text.trim() || /^"( .*|.* )"$/s.test(text))
    throw new Refusal(400, 'A command would drop the ends of that text. Put &r at each end.');
  return text;
}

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

function sawOf(edit: Input, node: string): Step['saw'] {
  return edit.has('was') ? { key: nodeKey(node), value: edit.text('was', Infinity) } : undefined;
}

function ruleStep(edit: Input, tail: string): Step {
  const [start, node] = [target(edit), edit.node()];
  return { line: `${start} ${tail}`, slot: `${start} ${nodeKey(node)}`, saw: sawOf(edit, node) };
}

function listStep(edit: Input, start: string, tail = ''): Step {
  const [action, group] = [edit.choice('action', ['add', 'remove']), edit.word('group')];
  return { line: `${start} ${action} ${group}${tail}`, slot: `${start} ${group}` };
}

function trustee(edit: Input): string {
  return `${edit.has('as') ? `${edit.choice('as', ['user', 'group'])} ` : ''}${edit.word('name')}`;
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
  }),
  areaFlag(edit) {
    const slot = `area flag ${edit.word('area')} ${edit.choice('flag', [...PROTECTION_FLAGS])}`;
    return { line: `${slot} ${edit.choice('value', ['allow', 'deny'])}`, slot };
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

/** The page never sends a command line, so it can ask for nothing but these edits. */
export function stepOf(edit: Input): Step {
  return STEPS[edit.choice('kind', Object.keys(STEPS) as Edit['kind'][])](edit);
}
