import { didYouMean, nearest } from '../../../permissions/nodes/nearest';
import { withoutTemplates } from '../../../permissions/nodes/node-ids';
import { KEYS, nodeKey, splitList } from '../../../permissions/nodes/nodes';
import type { Description, Preset, Registry } from '../../../permissions/nodes/registry';
import type { Rule } from '../../../permissions/types';
import type { Context, Handler } from '../../context';
import { findGroup } from '../../lookup';
import { subjectLink, valueSpan, whose } from '../../phrases';
import { CommandError, count, done, heading, info, joined, type Line, reply, warning } from '../../reply';
import { meantBy } from '../../unknown-nodes';
import { warningsFor } from './rules';

function findPreset({ resolver: { registry } }: Context, id: string): Preset {
  const preset = registry.preset(id);
  if (preset) return preset;
  throw new CommandError(
    `There is no preset called "${id}".${didYouMean(
      id,
      registry.presets().map(({ name }) => name),
    )}`,
  );
}

function ruleLine({ node, value }: Rule): Line {
  return info`  ${node}=${valueSpan(value)}`;
}

export const listPresets: Handler<'listPresets'> = (_, { model, resolver }) => {
  const presets = resolver.registry.presets().sort((a, b) => a.name.localeCompare(b.name));
  return reply(
    heading`Presets`,
    ...presets.map((preset) => info`  ${subjectLink(model, preset)} (${count(preset.own.size, 'rule')})`),
  );
};

export const presetInfo: Handler<'presetInfo'> = ({ id }, context) => {
  const { model } = context;
  const { name, own, withheld } = findPreset(context, id);
  const heirs = model.subjects
    .groups()
    .filter((group) => splitList(model.value(group, KEYS.presets)?.toLowerCase()).includes(name));
  return reply(
    heading`Preset ${name}`,
    ...[...own.values()].map(ruleLine),
    withheld.length > 0 && warning`Withheld, since an update added them. Set them yourself if you want them:`,
    ...withheld.map(ruleLine),
    info`Inherited by: ${joined(
      heirs.map((group) => subjectLink(model, group)),
      'no group',
    )}`,
  );
};

export const usePreset: Handler<'usePreset'> = function* ({ target, how, id }, context) {
  const { model, draft } = context;
  const group = findGroup(context, target.name);
  const owner = whose(model, group, null);
  const inherited = splitList(model.value(group, KEYS.presets));
  const others = inherited.filter((other) => other.toLowerCase() !== id.toLowerCase());
  if (how === 'remove') {
    if (others.length === inherited.length)
      throw new CommandError(`${group.name} does not inherit a preset called "${id}".`);
    draft.setList(model.server, group, KEYS.presets, others);
    return reply(done`Removed the preset ${id} from ${owner}.`);
  }
  const preset = findPreset(context, id);
  if (how === 'inherit') {
    draft.setList(model.server, group, KEYS.presets, [...others, preset.name]);
    return reply(done`Now ${owner} inherits ${subjectLink(model, preset)}, and follows it as it changes.`);
  }
  // As with inheriting, the group's own rules come first.
  const fresh = [...preset.own].filter(([key]) => model.value(group, key) === undefined);
  for (const [, { node, value }] of fresh) draft.setRule(model.server, group, node, value);
  const kept = preset.own.size - fresh.length;
  return reply(
    done`Copied ${count(fresh.length, 'rule')} of ${preset.name} to ${owner}.`,
    kept > 0 && info`It keeps its own value for ${count(kept, 'other')}.`,
    ...(yield* warningsFor(
      context,
      group,
      model.server,
      fresh.map(([key]) => key),
    )),
  );
};

function defaultText({ level, default: value }: Description): string {
  return level
    ? `allowed from operator level ${level}`
    : level === 0 || value === true
      ? 'allowed'
      : value === false
        ? 'denied'
        : 'none';
}

export const describe: Handler<'describe'> = ({ node }, { resolver: { registry } }) => {
  const meaning = meantBy(registry, node);
  return reply(
    ...(meaning?.nodes ?? [node]).flatMap((each) => descriptionLines(registry, each)),
    meaning && info`Read ${node} as ${meaning.nodes.join(' and ')}.`,
  );
};

function descriptionLines(registry: Registry, node: string): readonly Line[] {
  const description = registry.get(nodeKey(node)) ?? registry.describe(node);
  if (!description) {
    const guess = nearest(node, registry.spellings(false));
    throw new CommandError(`Nothing has registered "${node}".${guess ? ` Did you mean ${guess}?` : ''}`);
  }
  const { id, text, owner, property } = description;
  const checkedAs = [withoutTemplates(id), ...(id.match(/<[^>]*>/g) ?? [])].join('.');
  return reply(
    heading`${id}`,
    text !== undefined && info`${text}`,
    checkedAs !== id && info`Granted as ${checkedAs}`,
    property ? info`It holds text.` : info`Default: ${defaultText(registry.defaultsOf(description))}`,
    owner !== undefined &&
      info`From: ${registry.namespaceOf(owner.toLowerCase())?.displayName ?? 'Zonewarden'}`,
  ).lines;
}
