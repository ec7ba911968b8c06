import { openNode } from '../support/network';
import { describeWithPostgres, folderOn, TestPostgres } from '../support/postgres.mjs';
import { cleanUp } from '../support/processes.mjs';

describeWithPostgres('a delegate on PostgreSQL', () => {
  afterAll(cleanUp);

  test('cannot harm someone above them who is not loaded, and loads no one who is not concerned', async () => {
    const url = await (await TestPostgres.start()).newStore();
    const first = await openNode(folderOn(url, 'lobby'));
    await first.run(
      ...['member', 'mod', 'admin', 'other'].map((name) => `p group ${name} create`),
      ...['p group mod priority 30', 'p group admin priority 60', 'p group mod allow fe.perm.group.*'],
      ...['p user Dee group add mod', 'p user Boss group add admin,member', 'p user Ann group add other'],
    );
    const second = await openNode(folderOn(url, 'survival'));
    const dee = { name: 'Dee', actor: { name: 'Dee' }, pose: { world: 'overworld', x: 0, y: 0, z: 0 } };
    const { text } = await second.attempt('p group member value roles.mute true', dee);
    expect(text).toContain('Boss would get roles.mute=true');
    expect(second.loaded().sort()).toEqual(['Boss', 'Dee']);
    expect((await second.attempt('p group other value roles.mute true', dee)).ok).toBe(true);
    await Promise.all([first, second].map(({ store }) => store.close()));
  });
});
