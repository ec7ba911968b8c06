import { constants, createHash, generateKeyPairSync, privateDecrypt, randomBytes } from 'node:crypto';
import { once } from 'node:events';

const keys = generateKeyPairSync('rsa', { modulusLength: 1024 });
const publicKey = keys.publicKey.export({ type: 'spki', format: 'der' });

function unseal(bytes, length) {
  return privateDecrypt({ key: keys.privateKey, padding: constants.RSA_NO_PADDING }, bytes).subarray(-length);
}

/** A server's half of an online login, on a minecraft-protocol link. Gives its question, and the profile if any. */
export async function verifyLogin(link, name, sessionHost) {
  const verifyToken = randomBytes(4);
  link.write('encryption_begin', { serverId: 'mock', publicKey, verifyToken, shouldAuthenticate: true });
  const [answer] = await once(link, 'encryption_begin');
  if (!unseal(answer.verifyToken ?? answer.crypto.verifyToken, 4).equals(verifyToken))
    throw new Error('The token is wrong');
  const secret = unseal(answer.sharedSecret, 16);
  link.setEncryption(secret);
  const digest = createHash('sha1').update('mock').update(secret).update(publicKey).digest();
  const hash = BigInt(`0x${digest.toString('hex')}`) - (digest[0] > 127 ? 1n << 160n : 0n);
  const question = `/session/minecraft/hasJoined?username=${name}&serverId=${hash.toString(16)}`;
  const response = sessionHost && (await globalThis.fetch(sessionHost + question));
  const profile = response?.status === 200 ? await response.json() : undefined;
  const uuid = profile?.id.replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
  return { question, profile: profile && { ...profile, uuid } };
}
