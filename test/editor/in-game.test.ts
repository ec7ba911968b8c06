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
  let browser, page, link;

  beforeAll(async () => {
    await admin.type('/area define spawn -20 0 -20 40 255 40', 'Defined');
    browser = await startBrowser();
    link = await newLink();
    page = await browser.open(link);
  });
  afterEach(() => expect(page.faults).toEqual([]));

  test('a node that is denied there is refused in the game, until that is undone', async () => {
    const ground = new Vec3(10, 63, 8);
    await page.getByRole('button', { name: /^_GUESTS_/ }).click();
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

    await page.button('History').click();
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
    await page.button('Areas').press('Enter');
    for (const [label, text] of [
      ['Node', 'fe.protection.pvp'],
      ['Who', 'Visitor'],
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
    await page.button('Players').click();
    await page.getByRole('button', { name: /Visitor$/ }).click();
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

  test('a used link and a missing token are refused', async () => {
    await (await browser.open(link)).getByText('This link has been used').waitFor();
    await (await browser.open(link.split('#')[0])).getByText('This page has no session').waitFor();
  });
});
