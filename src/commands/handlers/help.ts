import { sectionsWith, type Topic, topicsWith, usageFor } from '../../../grammar/help';
import { commandTree } from '../../../grammar/tree';
import { walk } from '../../../grammar/walk';
import { didYouMean } from '../../permissions/nodes/nearest';
import type { Context, Handler } from '../context';
import { nodeTakenBy } from '../own-commands';
import { CommandError, heading, info, type Line, link, reply, suggestion } from '../reply';
import { Rights } from '../rights';

function offeredTopics({ resolver, sender: { player } }: Context): Topic[] {
  const { registry } = resolver;
  const all = commandTree(registry.modules);
  const tree = player ? new Rights(resolver.at(player.actor, player.pose), registry, all, true).tree() : all;
  return topicsWith(registry.modules).filter(({ example }) => {
    const { stray, next } = walk(tree, example);
    return !stray && next.canEnd;
  });
}

function keywordsOf({ section, example }: Topic): string[] {
  const { steps } = walk(commandTree([section]), example);
  return [
    section,
    ...steps.flatMap(({ node }) => (node.argument ? [] : node.name.toLowerCase().replace(/^\//, ''))),
  ];
}

function topicLines(topic: Topic): Line[] {
  const needs = nodeTakenBy(walk(commandTree([topic.section]), topic.example));
  return [
    heading`${usageFor(topic)}${needs ? { text: ` (${needs})`, color: 'dark_gray' } : []}`,
    info`  ${{ text: topic.text, color: 'gray' }}`,
    info`  Example: ${suggestion(`/${topic.example}`)}`,
  ];
}

export const help: Handler<'help'> = ({ subject = '' }, context) => {
  const topics = offeredTopics(context);
  const words = subject
    .toLowerCase()
    .split(/[\s/]+/)
    .filter((word, i) => word !== '' && !(i === 0 && /^(p|perm|feperm|fep)$/.test(word)))
    .map((word, i) => (i === 0 && word === 'zone' ? 'area' : word));
  if (words.length === 0) {
    const sections = sectionsWith(context.resolver.registry.modules).filter(([name]) =>
      topics.some(({ section }) => section === name),
    );
    return reply(
      heading`Zonewarden's commands`,
      ...sections.map(
        ([name, text]) => info`${link(`/p help ${name}`, `/p help ${name}`)}: ${{ text, color: 'gray' }}`,
      ),
      info`/p help also takes any word of a command, as in /p help list.`,
    );
  }
  const inSection = topics.filter(({ section }) => section === words.join(' '));
  const found =
    inSection.length > 0
      ? inSection
      : topics.filter((topic) => words.every((word) => keywordsOf(topic).includes(word)));
  if (found.length > 0) return reply(heading`Help on ${words.join(' ')}`, ...found.flatMap(topicLines));
  throw new CommandError(
    `None of the commands that you may use has "${subject.slice(0, 40)}".${didYouMean(words.at(-1) ?? '', topics.flatMap(keywordsOf))} /p help lists the subjects.`,
  );
};
