import { BLANK, dragFrom, withPoint, withShape } from '../../src/editor/page/map/outline';

const pointsOf = (text) =>
  text
    .split(' ')
    .map((pair) => pair.split(',').map(Number))
    .map(([x, z]) => ({ x, z }));
const BOX = { ...BLANK, points: pointsOf('0,0 9,19') };

test.each([
  ['a corner', '10,20 14,30', '0,0 14,30'],
  ['a side', '0,10 -5,99', '-5,0 9,19'],
  ['a side, past the opposite one', '5,0 7,25', '0,19 9,25'],
  ['the middle', '5,10 -5,11', '-10,1 -1,20'],
])('dragging %s of a box', (_, drag, corners) => {
  const [from, to] = pointsOf(drag);
  expect(dragFrom(BOX, from, 1)(to).points).toEqual(pointsOf(corners));
});

test('a drag away from the handles pans', () => {
  expect(dragFrom(BOX, { x: 3, z: 4 }, 1)).toBeUndefined();
});

test('a box becomes a polygon, which takes a point into its nearest edge, and a box again', () => {
  const polygon = withPoint(withShape(BOX, 'POLYGON'), { x: 12, z: 10 }, false);
  expect(polygon.points).toEqual(pointsOf('0,0 9,0 12,10 9,19 0,19'));
  expect(withShape(polygon, 'BOX').points).toEqual(pointsOf('0,0 12,19'));
});
