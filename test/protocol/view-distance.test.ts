import { ViewDistance } from '../../src/protocol/relay/view-distance';
import { GameVersion } from '../../src/protocol/versions/game-version';

test('a client that sends no settings, and so would be shown only 2 chunks, has them sent for it', () => {
  const version = GameVersion.named('1.20.4');
  const sent = [];
  const distance = new ViewDistance(version, (body) =>
    sent.push(version.codec('play', 'toServer').decode(body)),
  );
  for (const least of [0, 10, 10, 0]) distance.setLeast(least);
  expect(sent.map(({ viewDistance }) => viewDistance)).toEqual([10, 2]);
});
