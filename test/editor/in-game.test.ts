import { once } from 'node:events';
import { createServer } from 'node:net';
import { Vec3 } from 'vec3';
import { startBrowser, whyNoBrowser } from '../support/browser.mjs';
import { EditorClient, linkIn } from '../support/editor-client.mjs';
import { startGame } from '../support/players.mjs';
import { cleanUp, tempDir } from '../support/processes.mjs';
import { writeFiles } from '../support/workbench';

const BREAK = 'fe.protection.break.*';
const skipped = whyNoBrowser();
if (skipped) process.stderr.write(`Skipped "the editor in a browser": ${skipped}\n`);
let game, admin, guest, port;

const newLink = async () => linkIn(await admin.type('/p editor', 'Open the editor'));

beforeAll(async () => {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  ({ port } = probe.address());
  await once(probe.close(), 'close');
  game = await startGame({ dir: writeFiles(tempDir(), { 'zonewarden.yaml': `editor-port: ${port}` }) });
  [admin, guest] = [await game.join('Admin'), await game.join('Visitor')];
});
afterAll(cleanUp);

test('a sender without the node gets no link, and nothing listens', async () => {
  await guest.type('/p editor', 'It takes fe.perm.editor');
  await expect(new EditorClient(`http://127.0.0.1:${port}`).send('GET', '/')).rejects.toThrow('ECONNREFUSED');
});

test("the link is clickable, and stays out of the console and others' chat", async () => {
  const link = await newLink();
  const message = admin.messages.find((each) => each.toString().includes(link));
  expect(message.extra.at(-1).clickEvent).toEqual({ action: 'open_url', value: link });
  expect(link).toContain(`127.0.0.1:${port}/#`);
  await guest.settle();
  expect([...game.log.lines, ...guest.chat.lines].join()).not.toContain(link.split('#')[1]);
});

test('a player who leaves loses the session', async () => {
  await game.type('p user Mod allow fe.perm.editor', 'Allowed');
  const mod = await game.join('Mod');
  const client = await new EditorClient(linkIn(await mod.type('/p editor', 'Open the editor'))).open();
  expect(await client.ask('pulse')).toMatchObject({ opener: 'Mod', sees: [] });
  await mod.quit();
  await game.log.next('Mod left');
  expect(await client.attempt('pulse')).toEqual({ status: 401, error: expect.stringContaining('has left') });
});

(skipped ? describe.skip : describe)('the editor in a browser', () => {
  let browser, page, invitation;

  const link = (name) => page.getByRole('link', { name, exact: true });
  const field = (name) => page.getByRole('group', { name, exact: true });
  const textbox = (name) => page.getByRole('textbox', { name, exact: true });
  const heading = (name) => page.getByRole('heading', { name, exact: true });
  const address = () => new URL(page.url()).hash;
  const visit = (fragment) => page.goto(`${invitation.split('#')[0]}#/${fragment}`);
  const enter = async (name, text) => {
    await textbox(name).fill(text);
    await page.keyboard.press('Enter');
  };
  /** Gives the commands that Review showed. */
  const apply = async (edits) => {
    await page.button(`Review ${edits}`).click();
    await page.locator('.commands code').first().waitFor();
    const commands = await page.locator('.commands code').allTextContents();
    await page.button('Apply').click();
    await page.getByRole('dialog').waitFor({ state: 'detached' });
    await page.waitForURL((url) => !url.hash.includes('review'));
    return commands;
  };
  /** From and to shares of the map's width and height. */
  const drag = async (from, to) => {
    const { x, y, width, height } = await page.getByRole('application').boundingBox();
    await page.mouse.move(x + from[0] * width, y + from[1] * height);
    await page.mouse.down();
    await page.mouse.move(x + to[0] * width, y + to[1] * height);
    await page.mouse.up();
  };

  beforeAll(async () => {
    await admin.type('/area define spawn -20 0 -20 40 255 40', 'Defined');
    browser = await startBrowser();
    invitation = await newLink();
    page = await browser.open(invitation);
  });
  afterEach(() => expect(page.faults).toEqual([]));

  test('a node that is denied there is refused in the game, until that is undone', async () => {
    const ground = new Vec3(10, 63, 8);
    await page.getByRole('link', { name: /^_GUESTS_/ }).click();
    await link('All nodes').click();
    await page.getByLabel('Zone', { exact: true }).fill('spawn');
    await page.keyboard.press('Enter');
    await page.button('the whole server').waitFor();
    // By keyboard, from the row below it.
    await page.getByRole('group', { name: 'fe.protection.craft.*', exact: true }).getByText('Unset').focus();
    for (const key of ['ArrowUp', 'ArrowRight', 'Enter']) await page.keyboard.press(key);
    await page.button('Review 1 edit').click();
    await page.getByText(`/p group _GUESTS_ zone spawn deny ${BREAK}`).waitFor();
    await page.getByText(`2 players lose ${BREAK} in spawn`).waitFor();
    await page.button('Apply').click();
    await page.getByText('Applied 1 edit').waitFor();

    await guest.dig(ground);
    await guest.chat.next(/break/i);
    expect(await game.blockAt(ground)).toBe('grass_block');

    await link('History').click();
    const entry = page.getByRole('row').filter({ hasText: /Admin.*_GUESTS_ zone spawn deny/ });
    await entry.getByRole('button', { name: 'Undo' }).click();
    await page.getByText(`2 players gain ${BREAK} in spawn`).waitFor();
    await page.button('Undo').click();
    await page.getByText('undone by').waitFor();
    await guest.sees(ground, 'grass_block');
    await guest.dig(ground);
    expect(await game.blockAt(ground)).toBe('air');
  });

  test('the map shades and explains, by keyboard', async () => {
    await admin.type('/p user Visitor zone spawn deny fe.protection.pvp', 'Denied');
    await link('Areas').press('Enter');
    for (const [label, text] of [
      ['Who', 'Visitor'],
      ['Node', 'fe.protection.pvp'],
    ]) {
      await page.getByLabel(label, { exact: true }).fill(text);
      await page.keyboard.press('Enter');
    }
    const map = page.getByRole('application');
    // Whether the pixels in the middle and in a corner are more red than green.
    await page.waitForFunction(() => {
      const canvas = document.querySelector('canvas');
      const redness = (x, y) => {
        const [red, green] = canvas.getContext('2d').getImageData(x, y, 1, 1).data;
        return red - green;
      };
      return redness(canvas.width / 2 - 70, canvas.height / 2 + 70) > 20 && redness(40, 40) < -10;
    });
    await map.press('Enter');
    await page.getByText('fe.protection.pvp is denied for Visitor').waitFor();
    await page.getByText('player Visitor in spawn').waitFor();
    for (const key of ['-', '-', '-', 'ArrowLeft', 'ArrowLeft', 'Enter']) await map.press(key);
    await page.getByText('fe.protection.pvp is allowed for Visitor').waitFor();
  });

  test('a prefix shows in its colours, and HTML in it stays text', async () => {
    const html = '<img src=x onerror=alert(1)>';
    await link('Players').click();
    await page.getByRole('link', { name: /Visitor$/ }).click();
    await page.getByRole('heading', { name: 'Visitor' }).waitFor();
    await page.getByRole('textbox', { name: 'Prefix' }).fill(`&c${html}`);
    await page.keyboard.press('Enter');
    const preview = page.getByRole('group', { name: 'In chat' }).getByText(html);
    expect(await preview.evaluate((span) => getComputedStyle(span).color)).toBe('rgb(255, 85, 85)');
    await page.button('Review 1 edit').waitFor();
    // Staged edits outlive a reload.
    await page.reload();
    await page.button('Review 1 edit').click();
    await page.getByText(`/p user Visitor prefix set &c${html}`).waitFor();
    expect(await page.locator('img[src=x]').count()).toBe(0);
    await page.button('Apply').click();
    await page.getByText('Applied 1 edit').waitFor();
    guest.type('hello');
    await admin.chat.next(`${html}<Visitor> hello`);
  });

  test('an area is drawn, resized, protected and shared, and the game obeys', async () => {
    const ground = new Vec3(11, 63, 8);
    await visit('areas?area=spawn');
    await heading('spawn').waitFor();
    await link('All areas').click();
    await page.button('Draw an area').click();
    await textbox('Name').fill('yard');
    // The map is centred on spawn, whose middle block is 10 10.
    await drag([0.4, 0.4], [0.6, 0.6]);
    const corners = () =>
      Promise.all(
        ['From x', 'From z', 'To x', 'To z'].map(async (name) => Number(await textbox(name).inputValue())),
      );
    await page.getByText('Drag a handle').waitFor();
    const [west, north, east, south] = await corners();
    expect([west + east, north + south, Math.sign(east - 11)]).toEqual([20, 20, 1]);
    await drag([0.6, 0.6], [0.7, 0.6]);
    await page.getByText(`${east - west + 1} × `).waitFor({ state: 'detached' });
    const [, , wider] = await corners();
    expect(wider).toBeGreaterThan(east);
    await page.button('Create area').click();
    await page.button('Protect').click();
    await field('explosions').getByText('Deny').click();
    await field('doors').getByText('Deny').click();
    await field('Owners').getByText('Add…').click();
    await enter('Name', 'Noor');
    await field('Owners').getByText('never joined').waitFor();
    expect(await apply('5 edits')).toEqual([
      `/area define yard box ${west} -64 ${north} ${wider} 319 ${south} minecraft:overworld`,
      '/area protect yard',
      '/area flag yard explosions deny',
      '/area flag yard doors deny',
      '/area owner yard add user Noor',
    ]);
    await field('explosions').getByRole('button', { name: 'Deny', pressed: true }).waitFor();
    await guest.dig(ground);
    await guest.chat.next(/break/i);
    expect(await game.blockAt(ground)).toBe('grass_block');

    await page.button('Resize').click();
    await enter('To x', '10');
    await page.button('Set outline').click();
    await page.button('Rename').click();
    await enter('New name', 'garden');
    await heading('garden').waitFor();
    await apply('2 edits');
    await guest.sees(ground, 'grass_block');
    await guest.dig(ground);
    expect(await game.blockAt(ground)).toBe('air');
  });

  test('a group opens on its own rules, and is cloned, renamed and put on a track', async () => {
    await game.type('p group members create', 'Created');
    await game.type('p group members deny fe.protection.pvp', 'Denied');
    await visit('groups?name=members');
    await field('fe.protection.pvp').waitFor();
    expect(await page.locator('.nodes tbody tr').count()).toBe(1);
    await page.button('Clone').click();
    await enter('Name of the copy', 'mods');
    await heading('mods').waitFor();
    await page.button('Rename').click();
    await enter('New name', 'staff');
    await heading('staff').waitFor();
    await page.getByRole('searchbox').fill('shop.fly');
    await field('shop.fly').getByText('Allow').click();

    await link('Tracks').click();
    await page.getByLabel('First group').selectOption('staff');
    await enter('New track', 'ranks');
    await page.getByLabel('Add a step').selectOption('members');
    await page.button('Add').click();
    await page.button('Move members earlier').click();
    await page.getByRole('listitem').first().getByText('members').waitFor();
    await visit('players?name=Visitor');
    await field('Track ranks').getByText('Promote').click();
    await page.button('Review 5 edits').click();
    await page
      .getByRole('listitem')
      .filter({ hasText: /allow shop\.fly.*Unknown node/ })
      .waitFor();
    await page.goBack();
    expect(await apply('5 edits')).toContain('/p track ranks set members,staff');
    await game.type('p user Visitor group', 'members');
  });

  test('Back retraces the views, and an address opens in a new tab with no secret in it', async () => {
    const seen = [];
    for (const name of ['Groups', 'staff', 'ranks', 'Areas', /^garden/]) {
      await page.getByRole('link', { name }).first().click();
      seen.push(address());
    }
    expect(seen).toEqual([
      '#/groups',
      '#/groups?name=staff',
      '#/tracks?name=ranks',
      '#/areas',
      '#/areas?area=garden',
    ]);
    const [tab] = await Promise.all([
      page.context().waitForEvent('page'),
      link('Noor').click({ button: 'middle' }),
    ]);
    await tab.getByRole('heading', { name: 'Noor' }).waitFor();
    await tab.close();
    for (let step = 0; step < 3; step++) await page.goBack();
    await heading('staff').waitFor();

    // A new link that is pasted here leaves the tab on its view.
    const pasted = await newLink();
    await Promise.all([page.waitForEvent('load'), page.evaluate((url) => location.assign(url), pasted)]);
    await heading('staff').waitFor();
    const secrets = [invitation, pasted].map((url) => url.split('#')[1]);
    secrets.push(await page.evaluate(() => sessionStorage.getItem('zonewarden-session')));
    const visited = await page.evaluate(() => navigation.entries().map(({ url }) => url));
    expect(visited.length).toBeGreaterThan(seen.length);
    expect(visited.filter((url) => secrets.some((secret) => url.includes(secret)))).toEqual([]);
  });

  test('HTML in an address stays text', async () => {
    const html = '<img src=x>';
    for (const start of ['groups?name', 'tracks?name', 'areas?area']) {
      await visit(`${start}=${encodeURIComponent(html)}`);
      await page.getByText(new RegExp(`no ${start.split('s?')[0]} called “${html}”`)).waitFor();
    }
  });

  test('no edge that is drawn passes behind a group', async () => {
    await game.type('p group top create', 'Created');
    const links = ['staff parent add members', 'top parent add staff', 'top include add members'];
    for (const line of links) await game.type(`p group ${line}`, line.split(' ')[0]);
    await visit('groups?name=top');
    await page.waitForFunction(() => document.querySelectorAll('path.link').length === 3);
    const hidden = await page.evaluate(() => {
      const boxes = [...document.querySelectorAll('.graph a')].map((box) => box.getBoundingClientRect());
      return [...document.querySelectorAll('path.link')].flatMap((path) =>
        Array.from({ length: path.getTotalLength() }, (_, at) =>
          path.getPointAtLength(at).matrixTransform(path.getScreenCTM()),
        ).filter(({ x, y }) =>
          boxes.some((box) => x > box.left + 1 && x < box.right - 1 && y > box.top && y < box.bottom),
        ),
      ).length;
    });
    expect(hidden).toBe(0);
  });

  test('5,000 areas are listed a page at a time, and searched', async () => {
    const areas = Array.from({ length: 5000 }, (_, i) => ({
      ...{ name: `plot${5000 - i}`, zone: `plot${5000 - i}`, shape: 'BOX', priority: 0 },
      ...{ low: { x: i * 9, y: 0, z: 0 }, high: { x: i * 9 + 7, y: 99, z: 7 } },
    }));
    await page.route('**/api/areas', (route) => route.fulfill({ json: areas }));
    await visit('areas');
    const names = page.locator('aside .name');
    await page.button('Next').click();
    await page.getByText('51–100 of 5000').waitFor();
    expect([await names.count(), await names.first().textContent()]).toEqual([50, 'plot51']);
    await page.getByRole('searchbox').fill('4999');
    await page.button('Next').waitFor({ state: 'detached' });
    expect(await names.allTextContents()).toEqual(['plot4999']);
    await page.unroute('**/api/areas');
  });

  test('at 390 px, no control of any view is off to the side', async () => {
    await page.setViewportSize({ width: 390, height: 780 });
    for (const [fragment, last] of [
      ['groups?name=staff', field('shop.fly')],
      ['tracks?name=ranks', page.button('Remove staff')],
      ['players?name=Visitor', textbox('fe.internal.prefix')],
      ['areas?area=garden', field('invincible')],
      ['areas?area=garden&draw=1', page.button('Set outline')],
      ['history', page.button('Undo #1')],
      ['history?undo=1', page.button('Undo')],
    ]) {
      await visit(fragment);
      await last.waitFor();
      const outside = await page.evaluate(() =>
        [...document.querySelectorAll('a, button, input, select')]
          .filter((control) => !control.closest('svg'))
          .filter(
            (control) =>
              control.getBoundingClientRect().right > 390 || control.getBoundingClientRect().left < 0,
          )
          .map((control) => control.outerHTML),
      );
      expect([fragment, outside]).toEqual([fragment, []]);
    }
  });

  test('a used link and a missing token are refused', async () => {
    await (await browser.open(invitation)).getByText('This link has been used').waitFor();
    await (await browser.open(invitation.split('#')[0])).getByText('This page has no session').waitFor();
  });
});
