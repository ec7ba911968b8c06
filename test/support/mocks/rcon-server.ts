import { createServer } from 'node:net';
import { listen } from './listen';

/**
 * As strict as vanilla: each read must be exactly one request, of at most 1,460 bytes. `answer` can reply in its
 * own way with its second argument, which takes a packet's type and text.
 */
export async function rconServer(password, answer = (command) => `Ran ${command}`, port = 0) {
  const commands = [];
  const server = createServer((socket) => {
    let isTrusted = false;
    const send = (id, type, text) => {
      const head = Buffer.alloc(12);
      [Buffer.byteLength(text) + 10, id, type].forEach((value, index) => head.writeInt32LE(value, index * 4));
      socket.write(Buffer.concat([head, Buffer.from(`${text}\0\0`)]));
    };
    socket.on('data', (bytes) => {
      if (bytes.length > 1460 || bytes.readInt32LE(0) !== bytes.length - 4) return socket.destroy();
      const [id, type, text] = [
        bytes.readInt32LE(4),
        bytes.readInt32LE(8),
        bytes.subarray(12, -2).toString(),
      ];
      if (type === 3) {
        isTrusted = text === password;
        return send(isTrusted ? id : -1, 2, '');
      }
      if (type !== 2) return send(id, 0, `Unknown request ${type.toString(16)}`);
      if (!isTrusted) return send(-1, 2, '');
      commands.push(text);
      const reply = answer(text, (replyType, part) => send(id, replyType, part));
      if (reply === undefined) return;
      for (let at = 0; at === 0 || at < reply.length; at += 4096) send(id, 0, reply.slice(at, at + 4096));
    });
  });
  return { ...(await listen(server, port)), commands };
}
