import type { Continuation } from '../../grammar/tree';
import { labelOf, usageOf, walk } from '../../grammar/walk';
import { didYouMean } from '../permissions/nodes/nearest';
import { failure, heading, info, type Line, link, suggestion } from './reply';

function usageLines(typed: string, next: Continuation): Line[] {
  const start = typed ? `/${typed} ` : '/';
  return usageOf(next).map((usage) => {
    const certain = /^[^\s<[|]+(?= |$)/.exec(usage)?.[0];
    return info`  ${suggestion(certain ? `${start}${certain} ` : start, start + usage)}`;
  });
}

/** Says where a line stops being a command, and what could come there. `allowed` is the sender's own tree. */
export function syntaxError(line: string, all: Continuation, allowed: Continuation): Line[] {
  const { steps, stray } = walk(all, line);
  const own = walk(allowed, line);
  if (own.steps.length < steps.length) return [failure`You may not use that command.`];

  const typed = line.slice(0, stray?.cursor).trim();
  if (!stray) return [heading`Usage:`, ...usageLines(typed, own.next)];
  const { children } = own.next;
  const keywords = children.filter(({ argument }) => !argument).map(({ name }) => name);
  const expected = [...children.map(labelOf), ...(own.next.canEnd ? ['nothing more'] : [])].join(', ');
  const word = stray.word.slice(0, 60);
  return [
    failure`"${word}" does not fit here.${didYouMean(stray.word, keywords)}`,
    info`  /${{ text: line.slice(0, stray.cursor).slice(-120), color: 'gray' }}${{ text: word, color: 'red', underlined: true }}${failure`<--[HERE]`}`,
    info`Expected: ${expected}`,
    ...(steps.length > 0 ? [info`${link('/p help', '/p help')} has an example of each command.`] : []),
  ];
}
