import { createCipheriv } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import captures from 'minecraft-packets';
import { FrameReader } from '../../src/protocol/wire/frames';
import { GameVersion } from '../../src/protocol/versions/game-version';
import { GAME_LIMITS } from '../../src/protocol/login/login';
import { UuidMap } from '../../src/protocol/login/uuid-map';
import { encodeVarInt, ProtocolError } from '../../src/protocol/wire/varint';
import { Wire } from '../../src/protocol/wire/wire';
import { rig } from '../support/mocks/rig';
import { ACCOUNTS, SKIN } from '../support/mocks/session-server';
import { cleanUp, until } from '../support/processes.mjs';

afterEach(cleanUp);

const seed = 20_240_607;
const bodiesOf = (version, wanted = () => true) =>
  Object.entries(captures.pc[version]['from-server'])
    .filter(([name]) => wanted(name))
    .flatMap(([, samples]) => samples.map(({ raw }) => raw).filter(Boolean));

/** At another level than the gateway's, so that a packet that it compressed anew would show. */
function framed(body, threshold) {
  const isSmall = body.length < threshold;
  const head = threshold < 0 ? [] : [encodeVarInt(isSmall ? 0 : body.length)];
  const content = Buffer.concat([...head, threshold < 0 || isSmall ? body : deflateSync(body, { level: 1 })]);
  return Buffer.concat([encodeVarInt(content.length), content]);
}

function* cut(bytes, sizes) {
  for (let at = 0, turn = 0; at < bytes.length; turn++)
    yield bytes.subarray(at, (at += sizes[turn % sizes.length]));
}

const cuts = fc.array(fc.oneof(fc.integer({ min: 1, max: 5 }), fc.integer({ min: 1, max: 70_000 })), {
  minLength: 1,
});

/** A real socket would join the pieces again. */
function fakeSocket() {
  const written = [];
  const write = (bytes) => written.push(bytes) > 0;
  return Object.assign(new EventEmitter(), {
    written,
    write,
    writable: true,
    setNoDelay() {},
    pause() {},
    resume() {},
  });
}

describe.each([-1, 0, 256])('with threshold %i', (threshold) => {
  const bodies = ['1.12.2', '1.20.1'].flatMap((version) => bodiesOf(version));

  test.each([false, true])(
    'captures pass byte for byte, however they are cut (encrypted: %s)',
    async (isSecret) => {
      const secrets = [Buffer.alloc(16, 1), Buffer.alloc(16, 2)];
      const seal = (bytes, key) =>
        isSecret ? createCipheriv('aes-128-cfb8', key, key).update(bytes) : bytes;
      const picks = fc.array(fc.nat(bodies.length - 1), { minLength: 1, maxLength: 30, size: 'max' });
      const property = fc.asyncProperty(picks, cuts, async (indices, sizes) => {
        const sent = indices.map((index) => bodies[index]);
        const stream = Buffer.concat(sent.map((body) => framed(body, threshold)));
        const [from, to] = secrets.map((secret) => {
          const wire = new Wire(fakeSocket(), GAME_LIMITS);
          wire.threshold = threshold;
          if (isSecret) wire.encrypt(secret);
          return wire;
        });
        const seen = [];
        from.receive((frame) => {
          seen.push(frame.id === frame.body()[0] && frame.body().equals(sent[seen.length]));
          to.forward(frame);
        });
        for (const piece of cut(seal(stream, secrets[0]), sizes)) from.socket.emit('data', piece);
        await new Promise((resolve) => process.nextTick(resolve));
        expect(seen).toEqual(sent.map(() => true));
        expect(Buffer.concat(to.socket.written).equals(seal(stream, secrets[1]))).toBe(true);
      });
      await fc.assert(property, { seed, numRuns: 12 });
    },
  );

  test('random and damaged bytes give frames or a ProtocolError, and nothing else', () => {
    const small = bodies.filter(({ length }) => length < 3000);
    const damaged = fc.tuple(fc.nat(small.length - 1), fc.nat(), fc.nat(255)).map(([index, at, byte]) => {
      const bytes = framed(small[index], threshold);
      bytes[at % bytes.length] = byte;
      return bytes;
    });
    const property = fc.property(
      fc.oneof(fc.uint8Array({ maxLength: 600, size: 'max' }), damaged),
      cuts,
      (bytes, sizes) => {
        const reader = new FrameReader(GAME_LIMITS);
        reader.threshold = threshold;
        let frames = 0;
        try {
          for (const piece of cut(Buffer.from(bytes), sizes)) {
            reader.push(piece);
            for (let frame; frames <= bytes.length && (frame = reader.next()); frames++) frame.body();
          }
        } catch (error) {
          return error instanceof ProtocolError;
        }
        return frames <= bytes.length / 2;
      },
    );
    fc.assert(property, { seed, numRuns: 1500 });
  });
});

test.each([
  [-1, false],
  [256, true],
])('a whole gateway leaves captures alone (threshold %i, online: %s)', async (threshold, online) => {
  const { client, server } = await (await rig({ online, backend: { threshold } })).join('Alex');
  const sent = bodiesOf('1.12.2', (name) =>
    /^(entity_|rel_|spawn_entity|map_chunk|sound|advancements)/.test(name),
  );
  const start = client.packets.length;
  server.link.socket.write(Buffer.concat(sent.map((body) => framed(body, threshold))));
  await until(client.link, 'packet', () => client.packets.length >= start + sent.length);
  expect(sent.length).toBeGreaterThan(30);
  expect(client.packets.slice(start).map(({ raw }) => raw.toString('hex'))).toEqual(
    sent.map((body) => body.toString('hex')),
  );
});

test.each(['1.12.2', '1.20.1'])(
  "mapping changes only the UUID and skin in %s's captured player lists",
  (name) => {
    const version = GameVersion.named(name);
    const codec = version.codec('play', 'toClient');
    const bodies = bodiesOf(name, (packet) => packet === 'player_info').filter(
      (body) => codec.decode(body).data[0],
    );
    expect(bodies.length).toBeGreaterThan(0);
    for (const body of bodies) {
      const reader = new FrameReader(GAME_LIMITS);
      reader.push(framed(body, -1));
      const [frame, expected, uuids] = [reader.next(), codec.decode(body), new UuidMap(version)];
      const [entry] = expected.data;
      uuids.add(entry.uuid, { uuid: entry.uuid, name: 'Same', properties: SKIN });
      expect(uuids.toClient(frame)).toBeUndefined();
      uuids.add(entry.uuid, { uuid: ACCOUNTS.Alex, name: 'Alex', properties: SKIN });
      entry.uuid = ACCOUNTS.Alex;
      const { properties } = entry.player ?? entry;
      if (properties?.length === 0) properties.push(...SKIN);
      expect(JSON.stringify(codec.decode(uuids.toClient(frame)))).toBe(JSON.stringify(expected));
    }
  },
);
