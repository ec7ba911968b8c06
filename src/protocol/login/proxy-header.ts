import { isIP, SocketAddress, type Socket } from 'node:net';
import { ProtocolError } from '../wire/varint';

const TEXT_START = Buffer.from('PROXY ');
const MAX_TEXT_BYTES = 107;
const BINARY_START = Buffer.from('\r\n\r\n\0\r\nQUIT\n', 'latin1');
const BINARY_HEAD_BYTES = 16;
const [LOCAL, PROXIED] = [0x20, 0x21];
const [TCP_4, TCP_6] = [0x11, 0x21];

interface ProxyHeader {
  readonly length: number;
  /** Undefined for a connection of the proxy's own, such as a health check. */
  readonly address: string | undefined;
}

function mayStartWith(bytes: Buffer, start: Buffer): boolean {
  return start.subarray(0, bytes.length).equals(bytes.subarray(0, start.length));
}

function parseText(bytes: Buffer): ProxyHeader | undefined {
  const end = bytes.subarray(0, MAX_TEXT_BYTES).indexOf('\r\n');
  if (end < 0 && bytes.length < MAX_TEXT_BYTES) return undefined;
  const [, family, address = ''] = bytes.toString('latin1', 0, Math.max(end, 0)).split(' ');
  if (family === 'UNKNOWN') return { length: end + 2, address: undefined };
  if (isIP(address) && family === `TCP${isIP(address)}`) return { length: end + 2, address };
  throw new ProtocolError('its PROXY header names no address');
}

function parseBinary(bytes: Buffer): ProxyHeader | undefined {
  if (bytes.length < BINARY_HEAD_BYTES) return undefined;
  const length = BINARY_HEAD_BYTES + bytes.readUInt16BE(14);
  if (bytes.length < length) return undefined;
  const [command, family] = bytes.subarray(12);
  const body = bytes.subarray(BINARY_HEAD_BYTES, length);
  if (command === LOCAL) return { length, address: undefined };
  if (command === PROXIED && family === TCP_4 && body.length >= 12)
    return { length, address: body.subarray(0, 4).join('.') };
  if (command === PROXIED && family === TCP_6 && body.length >= 36) {
    const written = body.toString('hex', 0, 16).replace(/.{4}(?!$)/g, '$&:');
    return { length, address: new SocketAddress({ address: written, family: 'ipv6' }).address };
  }
  throw new ProtocolError('its PROXY header names no address');
}

/** Version 1 or 2 of HAProxy's protocol. Undefined until the header is whole. */
export function parseProxyHeader(bytes: Buffer): ProxyHeader | undefined {
  if (mayStartWith(bytes, TEXT_START)) return parseText(bytes);
  if (mayStartWith(bytes, BINARY_START)) return parseBinary(bytes);
  throw new ProtocolError('it sent no PROXY header');
}

/** Takes the header off a new connection, and leaves it paused. Undefined if it closes first. */
export function readProxyHeader(socket: Socket): Promise<ProxyHeader | undefined> {
  return new Promise((resolve, reject) => {
    let bytes = Buffer.alloc(0);
    const take = (chunk: Buffer): void => {
      bytes = Buffer.concat([bytes, chunk]);
      try {
        const header = parseProxyHeader(bytes);
        if (!header) return;
        socket.off('data', take).pause().unshift(bytes.subarray(header.length));
        resolve(header);
      } catch (error) {
        socket.off('data', take);
        reject(error as Error);
      }
    };
    socket.on('data', take).once('close', () => resolve(undefined));
  });
}
