import fc from 'fast-check';
import { BOX, layOut } from '../../src/editor/page/graph-layout';

const NAMES = ['constructor', '__proto__', '1', ...'abcdefghijklm'];

/** Points along a path of M, C and H, which are all that the layout writes. */
function trace(path) {
  const points = [];
  for (const [, verb, text] of path.matchAll(/([A-Z])([^A-Z]+)/g)) {
    const numbers = text.split(' ').map(Number);
    const [x, y] = points.at(-1) ?? numbers;
    const [x1, y1, x2, y2, x3, y3] = {
      M: [x, y, x, y, x, y],
      H: [x, y, numbers[0], y, numbers[0], y],
      C: numbers,
    }[verb];
    for (let step = 0; step <= 16; step++) {
      const [t, s] = [step / 16, 1 - step / 16];
      const mix = (a, b, c, d) => s ** 3 * a + 3 * s * s * t * b + 3 * s * t * t * c + t ** 3 * d;
      points.push([mix(x, x1, x2, x3), mix(y, y1, y2, y3)]);
    }
  }
  return points;
}

/** Negative inside the box. */
const gapTo = (box, [x, y]) =>
  Math.max(Math.abs(x - box.x) - BOX.width / 2, Math.abs(y - box.y) - BOX.height / 2);

function faultsOf({ top, width, height, boxes, edges }) {
  return edges.flatMap(({ from, to, path }) => {
    const points = trace(path);
    const passed = [...boxes].filter(([name, box]) =>
      points.some((point) => !(gapTo(box, point) > (name === from || name === to ? -0.01 : 4))),
    );
    const isJoined = Math.max(gapTo(boxes.get(from), points[0]), gapTo(boxes.get(to), points.at(-1))) < 0.01;
    const isInFrame = points.every(([x, y]) => x > 0 && x < width && y > top && y < top + height);
    const faults = [
      ...passed.map(([name]) => `passes ${name}`),
      !isJoined && 'is loose',
      !isInFrame && 'is cut off',
    ];
    return faults.filter(Boolean).map((fault) => `${from} to ${to} ${fault}`);
  });
}

test('a group stands to the right of its parents', () => {
  const links = ['ab', 'ac', 'bd', 'cd'].map(([from, to]) => ({ from, to }));
  const { boxes } = layOut([...'dcba'], links);
  expect(links.filter(({ from, to }) => boxes.get(from).x >= boxes.get(to).x)).toEqual([]);
});

test('every edge joins its two groups and keeps clear of all others, with circles and double links too', () => {
  const name = fc.constantFrom(...NAMES);
  const link = fc.record({ from: name, to: name }).filter(({ from, to }) => from !== to);
  fc.assert(
    fc.property(fc.array(link, { maxLength: 30, size: 'max' }), (links) => {
      const drawing = layOut(NAMES, links);
      expect([drawing.edges.length, faultsOf(drawing)]).toEqual([links.length, []]);
    }),
    { seed: 20, numRuns: 40 },
  );
});
