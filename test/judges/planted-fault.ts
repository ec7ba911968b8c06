// Run by strict-reader.test.ts, which expects the first test to fail.
import { Client } from 'minecraft-protocol';
import { watchStrictly } from '../support/strict-reader/watch.mjs';

const link = new Client(false, '1.20.4', undefined, true);
watchStrictly(link, { player: 'Alex', version: '1.20.4' });
link.state = 'login';

test('a packet that is cut short', () => void link.deserializer.write(Buffer.of(3)));
test('a whole one', () => void link.deserializer.write(Buffer.of(3, 1)));
