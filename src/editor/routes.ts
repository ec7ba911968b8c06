import type { Context } from '../commands/context';
import { CommandError, plainText } from '../commands/reply';
import type { Steps } from '../permissions/steps';
import { stepOf } from './edits';
import { type Input, Refusal } from './input';
import type { Routes, Sight } from './messages';
import type { Opener } from './opener';
import { review } from './review';
import { requireOk, type Stage } from './stage';
import { areaNamed, areasAt } from './views/area-details';
import { areasIn, worlds, zoneNames } from './views/areas';
import { explain } from './views/causes';
import { groupList } from './views/groups';
import { history } from './views/history';
import { nodeList, nodeNames } from './views/nodes';
import { playerDetails, playerList } from './views/players';
import { shading, type Viewer } from './views/shading';
import { warpsIn } from './views/warps';

export interface Session {
  readonly opener: Opener;
  readonly stage: Stage;
  readonly log: (text: string) => void;
}

const CHANGES_SHOWN = 200;

type Route<T> = (input: Input, session: Session, revision: number) => Promise<T>;

function read<T>({ opener, stage }: Session, look: () => T): Promise<T> {
  return stage.rehearsals.read(() => {
    opener.admit();
    return look();
  });
}

function readInSlices<T>({ opener, stage }: Session, start: () => Steps<T>): Promise<T> {
  return stage.rehearsals.readInSlices(() => {
    opener.admit();
    return start();
  });
}

/** A view shows the staged edits, but the rights to it come from the stored rules. `who` is the request's subject. */
function viewerFor({ opener, stage }: Session, needs: readonly (Sight | 'who')[], input: Input): Viewer {
  for (const need of needs) {
    if (need === 'who') opener.requireSightOf(input.who());
    else opener.require(need);
  }
  const [{ services }, showing] = [opener.commands, stage.viewer()];
  return (look) =>
    showing((draft) =>
      look({ services, resolver: services.resolver, model: draft.model, draft, sender: opener.sender }),
    );
}

function view<T>(
  needs: readonly (Sight | 'who')[],
  look: (context: Context, input: Input, sees: readonly Sight[]) => T,
): Route<T> {
  return (input, session) =>
    read(session, () => {
      const sees = session.opener.sights();
      return viewerFor(session, needs, input)((context) => look(context, input, sees));
    });
}

/** A view that pauses, and looks at the rules once in each of its steps. */
function longView<T>(
  needs: readonly (Sight | 'who')[],
  look: (showing: Viewer, input: Input, sees: readonly Sight[]) => Steps<T>,
): Route<T> {
  return (input, session) =>
    readInSlices(session, () => look(viewerFor(session, needs, input), input, session.opener.sights()));
}

const ROUTES: { readonly [Name in keyof Routes]: Route<Routes[Name][1]> } = {
  // Every open page asks this all the time, so it takes no transaction. Online players are always loaded.
  pulse(_, { opener, stage }, revision) {
    const sees = opener.sights();
    const players = sees.includes('players') ? (opener.commands.services.game?.players() ?? []) : [];
    const online = players.map(({ name, pose: { world, x, y, z } }) => ({ name, world, x, y, z }));
    const staged = stage.lines.length;
    const state = [revision, stage.revision, ...sees, ...online.map(({ name }) => name)];
    return Promise.resolve({ opener: opener.name, sees, revision: state.join(), staged, online });
  },
  groups: view(['groups'], groupList),
  players: longView(['players'], playerList),
  player: view(['players', 'who'], playerDetails),
  nodes: longView(['who'], nodeList),
  nodeNames: longView(['areas'], nodeNames),
  warps: view(['areas'], warpsIn),
  zones: view([], zoneNames),
  worlds: view(['areas'], worlds),
  areas: longView(['areas'], areasIn),
  area: view(['areas', 'areaInfo'], areaNamed),
  areasAt: view(['areas', 'areaInfo'], areasAt),
  shading: longView(['areas', 'who'], shading),
  explain: view(['areas', 'who'], explain),
  history: view(['history'], history),
  entry: (input, session) =>
    read(session, () => {
      const { reply } = session.stage.rehearsals.of([`p log #${input.integer('id', 1)}`]);
      requireOk(reply);
      const lines = reply.lines.map(plainText).filter((line) => line.startsWith(' '));
      return { items: lines.slice(0, CHANGES_SHOWN).map((line) => line.trim()), total: lines.length };
    }),

  async stage(input, session) {
    const step = stepOf(input.part('edit'));
    session.stage.adopt(await read(session, () => session.stage.with(step)));
    return null;
  },
  async unstage(input, session) {
    const { stage } = session;
    const line = input.has('command') ? input.text('command', Infinity) : undefined;
    const index = input.has('index') ? input.integer('index', 0) : undefined;
    stage.adopt(line === undefined ? undefined : await read(session, () => stage.without(line, index)));
    return null;
  },
  review(input, session) {
    const undo = input.has('undo') ? input.integer('undo', 1) : undefined;
    // A store can refuse to load every player, and the edits must still be open to review.
    return readInSlices(session, () => review(session, undo, true)).catch((error: Error) => {
      if (error.name !== 'SaveError') throw error;
      return readInSlices(session, () => review(session, undo, false));
    });
  },
  async apply(input, { opener, stage, log }) {
    const { lines } = stage;
    if (lines.length === 0 || input.texts('commands').join('\n') !== lines.join('\n'))
      throw new Refusal(409, 'These are not the edits that are staged now. Review them again.');
    const reply = await opener.commands.runAll(opener.sender, lines, () => {
      opener.admit();
      const conflicts = stage.conflicts(stage.rehearsals.of(lines).changes);
      if (conflicts.length > 0) throw new CommandError(conflicts.join('\n'));
    });
    requireOk(reply);
    stage.adopt();
    for (const line of lines) log(`From the editor, ${opener.name} ran /${line}`);
    return null;
  },
  async undo(input, { opener, log }) {
    const line = `p undo ${input.integer('id', 1)}`;
    requireOk(await opener.commands.run(opener.sender, line));
    log(`From the editor, ${opener.name} ran /${line}`);
    return null;
  },
};

/** Rejects with a Refusal, unless there is a bug. */
export async function answer(
  name: string,
  input: Input,
  session: Session,
  revision: number,
): Promise<unknown> {
  session.opener.admit();
  if (!Object.hasOwn(ROUTES, name)) throw new Refusal(404, 'There is nothing here.');
  try {
    return await ROUTES[name as keyof Routes](input, session, revision);
  } catch (error) {
    if (error instanceof CommandError) throw new Refusal(400, error.message);
    throw (error as Error).name === 'SaveError' ? new Refusal(503, (error as Error).message) : error;
  }
}
