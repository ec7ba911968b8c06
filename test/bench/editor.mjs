// `node test/bench/editor.mjs`: prints the table of docs/editor.md. It needs Chromium.
/* global document, requestAnimationFrame, WheelEvent */
import { availableParallelism, cpus, loadavg } from 'node:os';
import { performance } from 'node:perf_hooks';
import { startBrowser } from '../support/browser.mjs';
import { EditorClient, linkIn, startEditor } from '../support/editor-client.mjs';
import { cleanUp, tempDir } from '../support/processes.mjs';
import { generate, WORLD, writeStore } from './generate.mjs';
import { median, time } from './measure.mjs';

const ROUNDS = 9;
const who = { kind: 'user', name: 'player1' };
const deny = (node) => ({ kind: 'rule', who: { kind: 'group', name: 'group3' }, value: 'deny', node });

function report(work, times) {
  console.log(`| ${work} | ${Math.round(median(times))} ms |`);
}

async function measure(work, run) {
  const times = [];
  for (let round = 0; round < ROUNDS; round++) times.push(await time(() => run(round)));
  report(work, times);
}

async function requests(client) {
  const grid = { world: WORLD, x: 0, y: 64, z: 0, step: 20, columns: 400, rows: 400 };
  const tree = () => client.ask('nodes', { who, search: '', open: ['fe.*', 'fe.protection.*'] });
  await measure("Send a world's areas", () => client.ask('areas', { world: WORLD }));
  await measure('Shade the whole world', () =>
    client.ask('shading', { who, node: 'build.break.item1', grid }),
  );
  await measure("Send a player's node tree", tree);
  await measure('Stage an edit', (round) => client.stage(deny(`shop.buy.item${round}`)));
  await measure(`Send the tree with ${ROUNDS} edits staged`, tree);
  await measure(`Review ${ROUNDS} edits`, () => client.ask('review'));
}

/** Zooms a little in each frame, and gives the times between frames. */
async function frameTimes() {
  const times = [];
  for (let frame = 0, last = performance.now(); frame < 60; frame++) {
    document.querySelector('canvas').dispatchEvent(new WheelEvent('wheel', { deltaY: frame % 2 ? 9 : -9 }));
    const now = await new Promise(requestAnimationFrame);
    times.push(now - last);
    last = now;
  }
  return times;
}

async function map(page) {
  await page.getByRole('link', { name: 'Areas' }).click();
  await page.getByLabel('Who').fill(who.name);
  await page.keyboard.press('Enter');
  await page.getByLabel('Node').fill('build.break.item1');
  await page.keyboard.press('Enter');
  await page.getByText('Denied').waitFor();
  report('Draw a frame of the whole world', await page.evaluate(frameTimes));
  for (let step = 0; step < 4; step++) await page.button('Zoom in').click();
  report('Draw a frame, five times closer', await page.evaluate(frameTimes));
}

try {
  const { child, output } = startEditor(
    writeStore(tempDir(), generate({ areas: 10_000, players: 2000 }).server),
  );
  const link = linkIn(await output.next('Open the editor'));
  console.log(`${availableParallelism()} cores of ${cpus()[0].model}, load ${loadavg()[0]}\n`);
  console.log('| Work | Median |\n|---|---|');
  await requests(await new EditorClient(link).open());
  child.stdin.write('\n');
  await map(await (await startBrowser()).open(linkIn(await output.next('Open the editor'))));
} finally {
  await cleanUp();
}
