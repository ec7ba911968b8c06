import { randomUUID } from 'node:crypto';
import { Editor } from '../../src/editor/editor';
import { EditorClient, linkIn } from './editor-client.mjs';
import { onCleanUp } from './processes.mjs';
import { workbench } from './workbench';

export const group = (name) => ({ kind: 'group', name });
export const user = (name) => ({ kind: 'user', name });
export const rule = (who, value, node, more = {}) => ({ kind: 'rule', who, value, node, ...more });

/** A workbench with an editor, a clock that the test moves, and a list of who is online. */
export function editorBench(options = {}, dir = undefined) {
  const bench = workbench(dir);
  const clock = { now: 0 };
  const online = [];
  const editor = new Editor(bench.commands, {
    ...{ host: '127.0.0.1', port: 0, url: '', log() {}, now: () => clock.now },
    ...options,
  });
  bench.workspace.onChange(() => editor.rulesChanged());
  onCleanUp(() => editor.close());
  Object.assign(bench.services, { editor, game: { players: () => online, worlds: () => [] } });
  const invite = async (sender = bench.console) =>
    new EditorClient(linkIn((await bench.attempt('p editor', sender)).text));
  return {
    ...{ ...bench, editor, clock, online, invite },
    open: async (sender = bench.console) => (await invite(sender)).open(),
    /** Runs commands as one, which takes one save. */
    async setUp(...lines) {
      expect(await bench.commands.runAll(bench.console, lines)).toMatchObject({ ok: true });
    },
    /** An online player who has the editor and these nodes. */
    async staff(name, ...nodes) {
      await bench.run(`p user ${name} allow fe.perm.editor ${nodes.join(' ')}`);
      const sender = bench.player(name);
      sender.player.actor.uuid = randomUUID();
      online.push(sender.player);
      return sender;
    },
  };
}
