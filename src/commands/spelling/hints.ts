import type { Continuation } from '../../../grammar/tree';
import { walk } from '../../../grammar/walk';
import type { Resolver } from '../../permissions/resolving/resolver';
import type { Sender } from '../context';
import { CommandError, info, type Line, suggestion } from '../reply';
import { respell } from './respell';

function tryRespell(line: string, resolver: Resolver, world?: string): string | CommandError {
  try {
    return respell(line, resolver, world);
  } catch (error) {
    if (error instanceof CommandError) return error;
    throw error;
  }
}

export function respeltOrSame(line: string, resolver: Resolver): string {
  const meant = tryRespell(line, resolver);
  return typeof meant === 'string' ? meant : line;
}

/** `line` is another plugin's command under our name, and `offered` the sender's own tree. */
export function foreignHint(line: string, resolver: Resolver, sender: Sender, offered: Continuation): Line[] {
  const root = line.split(' ', 1)[0] ?? '';
  if (walk(offered, root === 'p' ? 'p group' : root).stray) return [];
  const meant = tryRespell(line, resolver, sender.player?.pose.world);
  if (typeof meant !== 'string') return [info`${meant.message}`, ...meant.details];
  const { stray, next } = walk(offered, meant);
  return stray || !next.canEnd
    ? [info`Zonewarden's commands are /p and /area. See ${suggestion('/p help')}`]
    : [info`In Zonewarden, that is ${suggestion(`/${meant}`)}`];
}
