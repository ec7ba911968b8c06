import { CHAT_HANDLERS } from '../../src/protocol/relay/clientbound-chat';
import { RecentLines } from '../../src/protocol/relay/recent-lines';

test('a backlog of 300 lines of chat is read once, however many hear it', () => {
  let [decoded, forwarded] = [0, 0];
  const relay = {
    version: {},
    decode: () => (decoded++, { content: '"news"' }),
    client: { forward: () => forwarded++ },
  };
  const frames = Array.from({ length: 300 }, (_, i) => ({ body: () => Buffer.from(`${i}`.padEnd(200)) }));
  for (let listener = 0; listener < 5; listener++)
    for (const frame of frames) CHAT_HANDLERS.system_chat(relay, frame);
  expect([decoded, forwarded]).toEqual([300, 1500]);
});

test('the oldest lines make way, by their size', () => {
  const recent = new RecentLines(5000);
  const made = [];
  for (const letter of 'ababcbca') recent.get(Buffer.alloc(1500, letter), () => made.push(letter));
  expect(made.join('')).toBe('abca');
});
